// The stage's matrix is A = A_m C_m M / tau + K, with the mass matrix M and the stiffness matrix K
// of the diffusion. With the splitting `coupled` it is joined to the matrix E of the extracellular
// problem:
//     [ A    K_i ]
//     [ K_i  E   ]
#include "heart/reaction_diffusion/diffusion_system.h"

#include "fem/parabolic.h"

// Below this ratio of the stiffness to the mass term, the diagonal is the fastest preconditioner.
static const double STIFF = 20;
// From this tolerance up, rounding the matrix to single precision does not show in the solution.
static const double LOOSE = 5e-6;

static SolverOptions solver_options(const LinearPlan *plan, const DiffusionSystem *system,
                                    double ratio, bool varying) {
    return (SolverOptions){
        .name = system->coupled ? "vm_ue" : "vm",
        .guess = system->mass_dominated ? GUESS_CARRY_RESIDUAL : GUESS_PROJECTION,
        .tolerance = system->mass_dominated ? plan->carried_tolerance / (1 + ratio)
                                            : plan->membrane_tolerance,
        .varying = varying};
}

static bool *move_mask(Arena *arena, const VectorLayout *joined, const Index *map, const bool *mask,
                       Index count) {
    bool *moved = mask ? NEW(arena, bool, joined->local) : NULL;
    for (Index i = 0; mask && i < count; i++)
        moved[map[i]] = mask[i];
    return moved;
}

static LinearSystem join(const HeartDomain *domain, const LinearSystem *of_v,
                         const ExtracellularProblem *outer) {
    Arena *arena = domain->arena;
    const LinearSystem *of_u = &outer->problem->system;
    const VectorLayout *inner = domain->space->layout;
    Index *v = NULL, *u = NULL;
    const VectorLayout *layout = layout_join(arena, inner, outer->space->layout, &v, &u);
    Index *u_in_heart =
        outer->space == domain->space ? u : space_map(arena, domain->space, outer->space);
    for (Index i = 0; u_in_heart != u && i < inner->local; i++)
        u_in_heart[i] = u[u_in_heart[i]];
    MatrixTerm terms[] = {{of_v->matrix, 1, v, v},
                          {of_u->matrix, 1, u, u},
                          {domain->intracellular, 1, v, u_in_heart},
                          {domain->intracellular, 1, u_in_heart, v}};
    LinearSystem system = {
        .name = "vm_ue",
        .matrix = matrix_sum(arena, layout, layout, terms, LENGTH(terms)),
        .fixed = move_mask(arena, layout, u, of_u->fixed, outer->space->layout->local),
        .null_space = of_u->null_space,
        .null_space_offset = inner->owned};
    if (of_v->symmetric_approximation) {
        terms[0].matrix = of_v->symmetric_approximation;
        terms[1].matrix = of_u->symmetric_approximation;
        terms[2].matrix = terms[3].matrix = heart_domain_stiffness(
            arena, domain, space_symmetric(arena, domain->space), SIGMA_INTRACELLULAR);
        system.symmetric_approximation = matrix_sum(arena, layout, layout, terms, LENGTH(terms));
    }
    return system;
}

// The two blocks are coupled only as strongly as diffusion outweighs the mass term, so their own
// preconditioners, side by side, serve for the whole.
static Status precondition_blocks(const HeartDomain *domain, const LinearSystem *of_v,
                                  PreconditionerType for_v, const LinearSystem *of_u,
                                  Preconditioner *result) {
    Arena *arena = domain->arena;
    const SolverContext *context = domain->context;
    // On a mass-dominated matrix a multigrid cycle is one cheap sweep, which is much better than
    // the diagonal unless that consists of element blocks.
    const bool sweep = for_v == PRECONDITIONER_JACOBI && of_v->matrix->rows->block == 1;
    Preconditioner first, second;
    TRY(solver_context_precondition(arena, context, of_v, sweep ? PRECONDITIONER_AMG : for_v,
                                    &first));
    TRY(solver_context_precondition(arena, context, of_u, context->plan.elliptic, &second));
    *result =
        preconditioner_block_diagonal(arena, of_v->matrix->rows, first, of_u->matrix->rows, second);
    return STATUS_OK;
}

Status diffusion_system_create(HeartDomain *domain, const ExtracellularProblem *extracellular,
                               double length, bool varying, DiffusionSystem *system) {
    Arena *arena = domain->arena;
    const SolverContext *context = domain->context;
    const LinearPlan *plan = &context->plan;
    system->coupled = heart_is_bidomain(domain->options) &&
                      domain->options->scheme.splitting == SPLITTING_COUPLED;
    SparseMatrix *own_stiffness =
        conductivity_diffusion_is_intracellular(domain->conductivity)
            ? NULL
            : heart_domain_stiffness(arena, domain, domain->space, SIGMA_DIFFUSION);
    system->stiffness = own_stiffness ? own_stiffness : heart_domain_intracellular(domain);
    const ParabolicOperator parabolic = {
        "vm", domain->points, conductivity_field(domain->conductivity, SIGMA_DIFFUSION),
        system->stiffness, heart_capacity(domain->options) / length};
    const double ratio = parabolic_stiffness_ratio(arena, &parabolic);
    const PreconditionerType kind = plan->all_direct ? PRECONDITIONER_DIRECT
                                    : ratio < STIFF  ? PRECONDITIONER_JACOBI
                                                     : plan->elliptic;
    system->mass_dominated = kind == PRECONDITIONER_JACOBI && !system->coupled;
    const LinearSystem of_v = parabolic_system(arena, &parabolic, kind);
    const LinearSystem whole = system->coupled ? join(domain, &of_v, extracellular) : of_v;
    system->matrix = whole.matrix;

    Preconditioner preconditioner;
    if (system->coupled && !plan->all_direct)
        TRY(precondition_blocks(domain, &of_v, kind, &extracellular->problem->system,
                                &preconditioner));
    else
        TRY(solver_context_precondition(arena, context, &whole, kind, &preconditioner));
    const SolverOptions options = solver_options(plan, system, ratio, varying);
    const bool loose =
        !system->coupled && !varying && options.tolerance >= LOOSE && !preconditioner.exact;
    if (loose)
        matrix_prepare_single(arena, whole.matrix);
    if (own_stiffness && loose && system->mass_dominated)
        matrix_prepare_single(arena, own_stiffness);
    else if (own_stiffness)
        matrix_prepare(arena, own_stiffness);
    system->solver = solver_context_solver(arena, context, &whole, preconditioner, options);
    return STATUS_OK;
}
