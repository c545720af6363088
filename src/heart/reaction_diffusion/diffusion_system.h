// The matrix of the diffusion stage, and its solver.
#pragma once

#include "heart/heart.h"

typedef struct {
    bool coupled;    // the unknowns are the change of V_m, then u
    bool mass_leads; // V_m is solved for alone, and its diagonal preconditions it well
    const Matrix *stiffness;
    Matrix *matrix;
    Solver *solver;
} DiffusionSystem;

// Collective.
Status diffusion_system_create(Arena *arena, Heart *heart, DiffusionSystem *system);
