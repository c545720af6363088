#include "fem/element_operator.h"

// This is inlined with a constant `outputs`, so that the sums stay in registers.
KERNEL void map_sized(const ElementOperator *map, int outputs, Index elements, const double *x,
                      double *y) {
    const int inputs = map->inputs;
    for (Index element = 0; element < elements; element++, x += inputs, y += outputs) {
        double sums[MAX_MAP_OUTPUTS];
        for (int j = 0; j < outputs; j++)
            sums[j] = 0;
        const double *row = map->table;
        for (int i = 0; i < inputs; i++, row += outputs) {
#pragma omp simd
            for (int j = 0; j < outputs; j++)
                sums[j] += x[i] * row[j];
        }
        for (int j = 0; j < outputs; j++)
            y[j] = map->volumes ? y[j] + map->scale * map->volumes[element] * sums[j] : sums[j];
    }
}

// The special sizes are the numbers of basis functions and of Gauss points in a tetrahedron.
KERNEL void map_elements(const ElementOperator *map, Index elements, const double *x, double *y) {
    if (map->outputs == 4)
        map_sized(map, 4, elements, x, y);
    else if (map->outputs == 10)
        map_sized(map, 10, elements, x, y);
    else if (map->outputs == 14)
        map_sized(map, 14, elements, x, y);
    else if (map->outputs == 20)
        map_sized(map, 20, elements, x, y);
    else if (map->outputs == 24)
        map_sized(map, 24, elements, x, y);
    else
        map_sized(map, map->outputs, elements, x, y);
}
SIMD_VARIANTS(map_elements,
              (const ElementOperator *map, Index elements, const double *x, double *y),
              (map, elements, x, y));

void element_operator_apply(const ElementOperator *map, SimdLevel simd, Index elements,
                            const double *x, double *y) {
    map_elements_for[simd](map, elements, x, y);
}
