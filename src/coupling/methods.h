// The ways to couple heart and torso.
#pragma once

#include "coupling/coupling.h"

// Sets up the solvers of heart and torso, and finds their initial potentials. `torso` is NULL for
// an isolated heart. All that is passed must outlive the coupling. Collective.
Status coupling_create(Arena *arena, const CouplingOptions *options, Heart *heart, Torso *torso,
                       const SkinElectrodes *electrodes, Coupling **coupling);

// A method copies `base` into a struct of its own, and connects heart and torso.
typedef Status CouplingMethod(const Coupling *base, Coupling **coupling);

CouplingMethod couple_robin, couple_robin2, couple_fully, couple_one_way, couple_dirichlet_neumann,
    couple_lead_field;
