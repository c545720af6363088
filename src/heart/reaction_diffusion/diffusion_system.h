// The matrix of the diffusion stage, and its solver.
#pragma once

#include "heart/extracellular.h"

typedef struct {
    bool coupled;        // the unknowns are the change of V_m, and then u_e
    bool mass_dominated; // V_m is solved for alone, and the diagonal preconditions it well
    const SparseMatrix *stiffness;
    SparseMatrix *matrix;
    LinearSolver *solver;
} DiffusionSystem;

// For a stage of `length` ms. `extracellular` may be NULL unless the system is coupled. `varying`
// prepares for solves with other matrices near this one. Collective.
Status diffusion_system_create(HeartDomain *domain, const ExtracellularProblem *extracellular,
                               double length, bool varying, DiffusionSystem *system);
