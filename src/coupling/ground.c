#include "coupling/ground.h"

// A ground is small if its area is at most a quarter of the interface's. A larger one spreads the
// stray current, and the couplings stay as published. The margin keeps round-off from deciding.
static const double SMALL_SHARE = 0.25 * (1 + 1e-6);

static GroundKind kind_of(const DirichletSet *set, double interface_area, bool torso_follows) {
    if (set->node_count == 0)
        return GROUND_NONE;
    if (torso_follows && set->in_heart)
        return GROUND_PLAIN;
    if (dirichlet_set_is_point(*set))
        return GROUND_REFERENCE;
    return set->area < SMALL_SHARE * interface_area ? GROUND_SMALL : GROUND_PLAIN;
}

Ground *ground_create(Arena *arena, Heart *heart, Torso *torso, bool torso_follows) {
    const HeartOptions *options = heart->domain->options;
    Ground *ground = NEW(arena, Ground, 1);
    *ground = (Ground){.heart = heart,
                       .torso = torso,
                       .set = boundary_dirichlet_set(torso->boundary),
                       .has_currents = options->extracellular_source.given ||
                                       boundary_list_has_currents(options->boundaries)};
    ground->kind =
        kind_of(&ground->set, heart->space->local_mesh->global.interface_area, torso_follows);
    if (ground->kind != GROUND_REFERENCE)
        return ground;
    boundary_release_point(heart->domain->boundary);
    boundary_release_point(torso->boundary);
    ground->heart_load = vector_create(arena, heart->space->layout);
    ground->torso_load = vector_create(arena, torso->space->layout);
    ground->work = quadrature_points_array(arena, heart->domain->points);
    return ground;
}

// The sum of f_e and the boundary fluxes over the whole body.
static double net_applied_current(const Ground *ground, double time) {
    const Heart *heart = ground->heart;
    const FunctionSpace *inner = heart->space, *outer = ground->torso->space;
    vector_zero(inner->layout, ground->heart_load);
    vector_zero(outer->layout, ground->torso_load);
    heart_domain_add_applied(heart->domain, heart->domain->boundary, time, 1, ground->work,
                             ground->heart_load);
    boundary_add(ground->torso->boundary, DATA_EXTRACELLULAR, time, 1, ground->torso_load);
    return vector_dot(inner->layout, inner->one, ground->heart_load) +
           vector_dot(outer->layout, outer->one, ground->torso_load);
}

// A node of the interface counts as the heart's.
static const FunctionSpace *reference_space(const Ground *ground) {
    return ground->set.in_heart ? ground->heart->space : ground->torso->space;
}

static const double *reference_point(const Ground *ground) {
    return boundary_released_point(ground->set.in_heart ? ground->heart->domain->boundary
                                                        : ground->torso->boundary);
}

const double *ground_load(Ground *ground, const FunctionSpace *space, double time,
                          const double *load) {
    if (ground->kind != GROUND_REFERENCE || !ground->has_currents ||
        space != reference_space(ground))
        return load;
    const double current = net_applied_current(ground, time);
    double *sum = ground->set.in_heart ? ground->heart_load : ground->torso_load;
    vector_axpby(space->layout, -current, reference_point(ground), 0, sum);
    if (load)
        vector_axpby(space->layout, 1, load, 1, sum);
    return sum;
}

static void add_constant(const Ground *ground, double constant) {
    const FunctionSpace *inner = ground->heart->space, *outer = ground->torso->space;
    vector_axpby(inner->layout, constant, inner->one, 1, ground->heart->u);
    vector_axpby(outer->layout, constant, outer->one, 1, ground->torso->u);
}

void ground_apply_reference(const Ground *ground) {
    if (ground->kind != GROUND_REFERENCE)
        return;
    const double *u = ground->set.in_heart ? ground->heart->u : ground->torso->u;
    const double wanted =
        field_value(ground->set.potential, &ground->set.place, heart_time(ground->heart));
    add_constant(ground,
                 wanted - vector_dot(reference_space(ground)->layout, reference_point(ground), u));
}

void ground_remove_reference(const Ground *ground) {
    if (ground->kind != GROUND_REFERENCE)
        return;
    const FunctionSpace *space = ground->heart->space;
    add_constant(ground, -vector_dot(space->layout, space->volumes, ground->heart->u) /
                             vector_dot(space->layout, space->volumes, space->one));
}
