// The times at which a formula can jump.
#pragma once

#include "formula/formula.h"

typedef struct {
    double *times; // in ms, rising; each is the first number at which the formula has its new form
    int count;
    const char
        *obstacle; // why they cannot be found, as words that follow the value's name; or NULL
} Jumps;

// Finds those up to `end`, and the first few after it, so that a pulse is the same whether or not a
// run stops within it. The times belong to the arena.
Jumps jumps_in_time(Arena *arena, const Formula *formula, double step, double end);
