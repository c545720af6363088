// One small dense matrix, applied in every element of a discontinuous space.
#pragma once

#include "base/simd.h"
#include "base/types.h"

enum { MAX_MAP_OUTPUTS = 24 };

// In each element, y = table^T x; or, with volumes, y += scale * volume * table^T x.
typedef struct {
    const double *table; // `inputs` rows of `outputs`
    int inputs, outputs;
    const double *volumes;
    double scale;
} ElementOperator;

void element_operator_apply(const ElementOperator *map, SimdLevel simd, Index elements,
                            const double *x, double *y);
