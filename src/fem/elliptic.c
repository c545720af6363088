#include "fem/elliptic.h"

EllipticProblem *elliptic_create(Arena *arena, const Scene *scene, const EllipticOptions *setup) {
    const Layout *layout = setup->space->layout;
    bool *fixed = COPY(arena, bool, boundary_dirichlet_mask(setup->conditions), layout->local);
    bool *tied = COPY(arena, bool, boundary_grounded_mask(setup->conditions), layout->owned);
    for (Index i = 0; setup->also_fixed && i < layout->local; i++)
        fixed[i] |= setup->also_fixed[i];
    for (Index i = 0; i < layout->owned; i++)
        tied[i] |=
            fixed[i] || (setup->robin && setup->robin->starts[i + 1] > setup->robin->starts[i]);
    const Floating *floating =
        floating_find(arena, setup->matrix, tied, setup->space->one, setup->volumes);
    EllipticProblem *potential = NEW(arena, EllipticProblem, 1);
    *potential = (EllipticProblem){.arena = arena,
                                   .scene = scene,
                                   .setup = *setup,
                                   .system = {.matrix = setup->matrix,
                                              setup->symmetric_stand_in,
                                              fixed,
                                              floating,
                                              setup->coarse},
                                   .floating = floating};
    if (setup->also_fixed || boundary_is_inhomogeneous(setup->conditions))
        potential->dirichlet = vector_create(arena, layout);
    return potential;
}

// A factorisation pays only over many solves, and what is solved once is solved well.
static Status start_solver(EllipticProblem *potential) {
    const Scene *scene = potential->scene;
    const EllipticOptions *setup = &potential->setup;
    Precondition kind = scene->plan.elliptic;
    SolverOptions options = {.name = setup->name, GUESS_PROJECT, scene->plan.tolerance};
    if (setup->once) {
        kind = kind == PRECONDITION_DIRECT ? kind : PRECONDITION_AMG_LIGHT;
        options.guess = GUESS_ZERO;
        options.tolerance /= 3;
    }
    Preconditioner preconditioner;
    TRY(scene_precondition(potential->arena, scene, &potential->system, kind, &preconditioner));
    potential->solver =
        scene_solver(potential->arena, scene, &potential->system, preconditioner, options);
    return STATUS_OK;
}

Status elliptic_solve(EllipticProblem *potential, double time, double *load, const double *given,
                      double *u) {
    if (!potential->solver)
        TRY(start_solver(potential));
    const EllipticOptions *setup = &potential->setup;
    const Layout *layout = setup->space->layout;
    if (potential->dirichlet) {
        const bool *fixed = boundary_dirichlet_mask(setup->conditions);
        for (Index i = 0; i < layout->owned; i++)
            potential->dirichlet[i] = given && setup->also_fixed[i] && !fixed[i] ? given[i] : 0;
        boundary_add(setup->conditions, DATA_DIRICHLET, time, 1, potential->dirichlet);
    }
    floating_balance(potential->floating, load);
    TRY(solver_solve(potential->solver, load, potential->dirichlet, u, potential->scene->report));
    floating_level(potential->floating, u);
    return STATUS_OK;
}

Status elliptic_solve_homogeneous(EllipticProblem *potential, const double *load, double *u) {
    if (!potential->solver)
        TRY(start_solver(potential));
    return solver_solve_aside(potential->solver, load, u, potential->scene->report);
}
