#include "fem/nodal_values.h"

#include "fem/element_operator.h"

NodalValues nodal_values_create(Arena *arena, const FunctionSpace *space) {
    const Basis *own = space->basis;
    if (!own->modal)
        return (NodalValues){.space = space, own};
    const Basis *basis = basis_create(arena, own->dimension, own->degree, false);
    const double *change = basis_change(arena, own, basis);
    const int size = own->size;
    double *table = NEW(arena, double, size *size);
    for (int k = 0; k < size * size; k++)
        table[k % size * size + k / size] = change[k];
    return (NodalValues){space, basis, table, vector_create(arena, space->layout)};
}

const double *nodal_values_of(const NodalValues *nodal, const double *x) {
    if (!nodal->table)
        return x;
    const int size = nodal->basis->size;
    const VectorLayout *layout = nodal->space->layout;
    element_operator_apply(&(ElementOperator){nodal->table, size, size, NULL, 1}, layout->simd,
                           layout->owned / size, x, nodal->values);
    return nodal->values;
}
