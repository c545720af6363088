#include "heart/reaction_diffusion/diffusion_system.h"

#include "fem/assemble.h"
#include "heart/reaction_diffusion/scheme.h"

// Below this ratio of the stiffness to the mass term, the diagonal is the fastest preconditioner.
static const double STIFF = 20;
// From this tolerance up, the change of V_m does not feel a matrix rounded to single precision.
static const double LOOSE = 5e-6;

static double mass_factor(const Heart *heart) {
    const Case *settings = heart->scene->settings;
    return heart_capacity(heart) / (settings->step * heart->scheme->stage_share(&settings->scheme));
}

static Matrix *with_mass(Arena *arena, const Heart *heart, const Matrix *mass,
                         const Matrix *stiffness) {
    const Term terms[] = {{.matrix = stiffness, 1}, {.matrix = mass, mass_factor(heart)}};
    return matrix_sum(arena, mass->rows, mass->rows, terms, 2);
}

// A typical ratio of the stiffness to the mass term, on the diagonal.
static double stiffness_ratio(Arena *arena, const Heart *heart, const Matrix *stiffness) {
    const Layout *layout = heart->space->layout;
    double *of_stiffness = vector_create(arena, layout), *of_mass = vector_create(arena, layout);
    matrix_diagonal(stiffness, of_stiffness);
    matrix_diagonal(heart->samples->mass, of_mass);
    double sum = 0;
    for (Index i = 0; i < layout->owned; i++)
        sum += log1p(of_stiffness[i] / (mass_factor(heart) * of_mass[i]));
    arena_release(of_stiffness);
    arena_release(of_mass);
    return expm1(comm_sum(&layout->comm, sum) / (double)layout->total);
}

static SolverOptions options_for(const Heart *heart, const DiffusionSystem *system, double ratio) {
    const LinearPlan *plan = &heart->scene->plan;
    return (SolverOptions){.name = system->coupled ? "vm_ue" : "vm",
                           .guess = system->mass_leads ? GUESS_CARRY : GUESS_PROJECT,
                           .tolerance = system->mass_leads ? plan->carried_tolerance / (1 + ratio)
                                                           : plan->membrane_tolerance,
                           .varying = heart->scheme->varying};
}

static const Coarse *coarse_level(Arena *arena, const Heart *heart) {
    const Space *linear = space_continuous(arena, heart->scene->local_mesh, DOMAIN_HEART);
    System *system = NEW(arena, System, 1);
    system->matrix = with_mass(arena, heart, quadrature_points_create(arena, linear, false)->mass,
                               heart_stiffness(arena, heart, linear, SIGMA_DIFFUSION));
    Coarse *coarse = NEW(arena, Coarse, 1);
    *coarse = (Coarse){system, assemble_embedding(arena, heart->space, linear, false),
                       assemble_embedding(arena, heart->space, linear, true)};
    return coarse;
}

static bool *joined_mask(Arena *arena, const Layout *joined, const Index *map, const bool *mask,
                         Index count) {
    bool *moved = mask ? NEW(arena, bool, joined->local) : NULL;
    for (Index i = 0; mask && i < count; i++)
        moved[map[i]] = mask[i];
    return moved;
}

// [ V's matrix   K_i        ]
// [ K_i          u's matrix ]
static System join(Arena *arena, Heart *heart, const System *of_v) {
    const Extracellular *outer = heart->extracellular;
    const System *of_u = &outer->potential->system;
    const Layout *inner = heart->space->layout;
    Index *v = NULL, *u = NULL;
    const Layout *layout = layout_join(arena, inner, outer->space->layout, &v, &u);
    Index *u_in_heart =
        outer->space == heart->space ? u : space_map(arena, heart->space, outer->space);
    for (Index i = 0; u_in_heart != u && i < inner->local; i++)
        u_in_heart[i] = u[u_in_heart[i]];
    Term terms[] = {{of_v->matrix, 1, v, v},
                    {of_u->matrix, 1, u, u},
                    {heart->intracellular, 1, v, u_in_heart},
                    {heart->intracellular, 1, u_in_heart, v}};
    System system = {.matrix = matrix_sum(arena, layout, layout, terms, LENGTH(terms)),
                     .fixed =
                         joined_mask(arena, layout, u, of_u->fixed, outer->space->layout->local),
                     .floating = of_u->floating,
                     .floating_offset = inner->owned};
    if (of_v->symmetric_stand_in) {
        terms[0].matrix = of_v->symmetric_stand_in;
        terms[1].matrix = of_u->symmetric_stand_in;
        terms[2].matrix = terms[3].matrix = heart_stiffness(
            arena, heart, space_symmetric(arena, heart->space), SIGMA_INTRACELLULAR);
        system.symmetric_stand_in = matrix_sum(arena, layout, layout, terms, LENGTH(terms));
    }
    return system;
}

// The blocks are coupled only as strongly as diffusion outweighs the mass term, so their own
// preconditioners, side by side, serve the whole.
static Status precondition_joined(Arena *arena, const Heart *heart, const System *of_v,
                                  Precondition for_v, const System *joined,
                                  Preconditioner *result) {
    const Scene *scene = heart->scene;
    if (scene->plan.all_direct)
        return scene_precondition(arena, scene, joined, PRECONDITION_DIRECT, result);
    const System *of_u = &heart->extracellular->potential->system;
    Preconditioner first, second;
    // One cycle on a mass-dominated matrix is one cheap sweep, and much better than its diagonal.
    const bool sweep = for_v == PRECONDITION_DIAGONAL && heart->space->continuous;
    TRY(scene_precondition(arena, scene, of_v, sweep ? PRECONDITION_AMG : for_v, &first));
    TRY(scene_precondition(arena, scene, of_u, scene->plan.elliptic, &second));
    *result = preconditioner_pair(arena, of_v->matrix->rows, first, of_u->matrix->rows, second);
    return STATUS_OK;
}

Status diffusion_system_create(Arena *arena, Heart *heart, DiffusionSystem *system) {
    const Scene *scene = heart->scene;
    const Space *space = heart->space;
    const Matrix *mass = heart->samples->mass;
    system->coupled = scene->settings->heart.model == HEART_BIDOMAIN &&
                      scene->settings->scheme.splitting == SPLITTING_COUPLED;
    Matrix *own_stiffness = conductivity_diffuses_plainly(heart->conductivity)
                                ? NULL
                                : heart_stiffness(arena, heart, space, SIGMA_DIFFUSION);
    system->stiffness = own_stiffness ? own_stiffness : heart_intracellular(heart);
    System of_v = {.matrix = with_mass(arena, heart, mass, system->stiffness)};
    const double ratio = stiffness_ratio(arena, heart, system->stiffness);
    const Precondition kind = scene->plan.all_direct ? PRECONDITION_DIRECT
                              : ratio < STIFF        ? PRECONDITION_DIAGONAL
                                                     : scene->plan.elliptic;
    system->mass_leads = kind == PRECONDITION_DIAGONAL && !system->coupled;
    if (!space->continuous && space->penalty.symmetry != 1)
        of_v.symmetric_stand_in = with_mass(
            arena, heart, mass,
            heart_stiffness(arena, heart, space_symmetric(arena, space), SIGMA_DIFFUSION));
    if (!space->continuous && kind == PRECONDITION_AMG)
        of_v.coarse = coarse_level(arena, heart);

    const System whole = system->coupled ? join(arena, heart, &of_v) : of_v;
    Preconditioner preconditioner;
    if (system->coupled)
        TRY(precondition_joined(arena, heart, &of_v, kind, &whole, &preconditioner));
    else
        TRY(scene_precondition(arena, scene, &whole, kind, &preconditioner));
    system->matrix = whole.matrix;
    const SolverOptions options = options_for(heart, system, ratio);
    const bool loose =
        !system->coupled && !options.varying && options.tolerance >= LOOSE && !preconditioner.exact;
    if (loose)
        matrix_prepare_single(arena, whole.matrix);
    if (own_stiffness && loose && system->mass_leads)
        matrix_prepare_single(arena, own_stiffness);
    else if (own_stiffness)
        matrix_prepare(arena, own_stiffness);
    system->solver = scene_solver(arena, scene, &whole, preconditioner, options);
    return STATUS_OK;
}
