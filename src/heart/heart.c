#include "heart/heart.h"

#include "case/sampling.h"
#include "fem/assemble.h"
#include "heart/reaction_diffusion/diffusion.h"
#include "heart/reaction_diffusion/membrane.h"
#include "heart/reaction_diffusion/scheme.h"

static const Space *create_space(Arena *arena, const Scene *scene) {
    static const double symmetries[] = {
        [PENALTY_SYMMETRIC] = 1, [PENALTY_INCOMPLETE] = 0, [PENALTY_NONSYMMETRIC] = -1};
    const SpaceOptions *space = &scene->settings->space;
    if (space->method == SPACE_CONTINUOUS)
        return space_continuous(arena, scene->local_mesh, DOMAIN_HEART);
    const Basis *basis = basis_create(arena, scene->local_mesh->mesh.dimension, space->degree,
                                      space->basis == BASIS_DUBINER);
    return space_discontinuous(arena, scene->local_mesh, basis,
                               (InteriorPenalty){symmetries[space->variant], space->penalty});
}

static const Coordinates *place_samples(Arena *arena, const Scene *scene,
                                        const QuadraturePoints *samples) {
    if (samples->space->continuous)
        return scene->anatomy->nodes;
    Coordinates *places = NEW(arena, Coordinates, samples->count);
    for (Index i = 0; i < samples->count; i++) {
        const ElementPoint site = quadrature_points_locate(samples, i);
        places[i] =
            anatomy_place(scene->anatomy, &scene->local_mesh->mesh, site.element, site.weights);
    }
    return places;
}

Status heart_create(Arena *arena, const Scene *scene, AxisScales scales, Heart **heart) {
    const Case *settings = scene->settings;
    const Space *space = create_space(arena, scene);
    Heart *made = *heart = NEW(arena, Heart, 1);
    *made = (Heart){
        .arena = arena,
        .scene = scene,
        .space = space,
        .samples = quadrature_points_create(arena, space, settings->scheme.mass == MASS_LUMPED),
        .v = vector_create(arena, space->layout),
        .u = vector_create(arena, space->layout),
        .v_earlier = vector_create(arena, space->layout),
        .u_earlier = vector_create(arena, space->layout)};
    made->places = place_samples(arena, scene, made->samples);
    const Comm *comm = &scene->local_mesh->comm;
    made->membrane_source =
        timed_field_create(arena, comm, &settings->membrane_source, made->places,
                           made->samples->count, sampling_of_membrane(settings), scene->report);
    made->extracellular_source =
        timed_field_create(arena, comm, &settings->extracellular_source, made->places,
                           made->samples->count, sampling_of_potentials(settings), scene->report);
    TRY(conductivity_create(arena, scene, space, scales, &made->conductivity));
    const Tensor *sigma_e = space->continuous ? NULL
                                              : conductivity_tensors(arena, made->conductivity,
                                                                     SIGMA_EXTRACELLULAR, space);
    TRY(boundary_conditions_create(arena, scene, space, sigma_e, &made->conditions));
    if (settings->heart.model == HEART_EIKONAL || settings->heart.model == HEART_PRESCRIBED) {
        const Stage before = timers_switch(scene->timers, STAGE_ANATOMY);
        TRY(activation_map_create(arena, settings, scene->local_mesh, scene->anatomy, scene->report,
                                  &made->map));
        timers_switch(scene->timers, before);
        return STATUS_OK;
    }
    made->v_current = true;
    made->scheme = scheme_of(settings->scheme.method);
    TRY(membrane_create(made));
    return stimuli_create(arena, made, &made->stimuli);
}

Matrix *heart_stiffness(Arena *arena, const Heart *heart, const Space *space, SigmaKind kind) {
    const Stage before = timers_switch(heart->scene->timers, STAGE_ASSEMBLY);
    const Matrix *known = heart->intracellular;
    if (space->continuous && heart->scene->settings->scheme.mass == MASS_CONSISTENT)
        known = heart->samples->mass;
    Matrix *matrix = known && known->rows == space->layout ? matrix_create_like(arena, known)
                                                           : assemble_pattern(arena, space, true);
    Tensor *sigma = conductivity_tensors(arena, heart->conductivity, kind, space);
    assemble_stiffness(arena, space, sigma, matrix);
    arena_release(sigma);
    timers_switch(heart->scene->timers, before);
    return matrix;
}

Matrix *heart_intracellular(Heart *heart) {
    if (!heart->intracellular)
        heart->intracellular = matrix_prepare(
            heart->arena, heart_stiffness(heart->arena, heart, heart->space, SIGMA_INTRACELLULAR));
    return heart->intracellular;
}

Status heart_connect(Heart *heart, const Surroundings *surroundings) {
    return extracellular_create(heart->arena, heart, surroundings, &heart->extracellular);
}

Status heart_start(Heart *heart) {
    return heart->map ? STATUS_OK : diffusion_create(heart->arena, heart, &heart->diffusion);
}

void heart_update_v(Heart *heart) {
    if (!heart->v_current) {
        const Stage before = timers_switch(heart->scene->timers, STAGE_VM);
        activation_map_potential(heart->map, heart_time(heart), heart->v);
        timers_switch(heart->scene->timers, before);
    }
    heart->v_current = true;
}

Status heart_update_u(Heart *heart) {
    if (heart->u_current)
        return STATUS_OK;
    heart_update_v(heart);
    TRY(extracellular_solve(heart->extracellular));
    if (heart->steps == 0)
        heart_start_u(heart, heart->u);
    heart->u_current = true;
    return STATUS_OK;
}

void heart_start_u(Heart *heart, const double *u) {
    vector_copy(heart->space->layout, u, heart->u);
    vector_copy(heart->space->layout, u, heart->u_earlier);
    heart->u_current = true;
}

void heart_add_source(const Heart *heart, TimedField source, double time, double scale,
                      double *sampled, double *load) {
    if (!source.field->given)
        return;
    for (Index i = 0; i < heart->samples->count; i++)
        sampled[i] = timed_field_value(source, &heart->places[i], time);
    quadrature_points_integrate(heart->samples, scale, sampled, load);
}

Status heart_step(Heart *heart, const double *inflow) {
    const Case *settings = heart->scene->settings;
    const bool lags_u = heart->diffusion && diffusion_lags_u(heart->diffusion);
    if (lags_u) {
        TRY(heart_update_u(heart));
        diffusion_note_u(heart->diffusion);
    }
    heart->steps++;
    heart->u_current = false;
    if (inflow)
        extracellular_set_inflow(heart->extracellular, inflow);
    if (heart->map) {
        heart->v_current = false;
        return STATUS_OK;
    }
    // Jacobi's u^{n+1} comes from V^n; Gauss-Seidel's from V^{n+1}, when it is next asked for.
    if (settings->scheme.splitting == SPLITTING_JACOBI && heart->extracellular)
        TRY(heart_update_u(heart));
    TRY(heart->scheme->step(heart));
    return lags_u ? heart_update_u(heart) : STATUS_OK;
}

void heart_state(Heart *heart, State *state) {
    const Layout *layout = heart->space->layout;
    if (heart->map)
        return;
    state_add(state, (StateArray){"vm", heart->v, layout->owned, layout->keys});
    state_add(state, (StateArray){"ue", heart->u, layout->owned, layout->keys});
    if (heart->scheme->multistep)
        state_add(state, (StateArray){"vm_earlier", heart->v_earlier, layout->owned, layout->keys});
    if (diffusion_lags_u(heart->diffusion))
        state_add(state, (StateArray){"ue_earlier", heart->u_earlier, layout->owned, layout->keys});
    membrane_state(heart, state);
    if (heart->extracellular)
        extracellular_state(heart->extracellular, state);
}

void heart_restored(Heart *heart, GlobalIndex steps, bool u_current) {
    heart->steps = steps;
    heart->v_current = !heart->map;
    heart->u_current = u_current && heart->extracellular && !heart->map;
}
