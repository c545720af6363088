#include "torso/torso.h"

#include "fem/assemble.h"

static Status sample_sigma(Torso *torso) {
    const Scene *scene = torso->scene;
    const Space *space = torso->space;
    Arena *scratch = arena_create(torso->arena);
    Index *elements = NEW(scratch, Index, space->element_count);
    double *values = NEW(scratch, double, space->element_count);
    for (int t = 0; t < scene->settings->torso_count; t++) {
        Index count = 0;
        for (Index slot = 0; slot < space->element_count; slot++)
            if (scene->local_mesh->materials[space->elements[slot]] == t + 1)
                elements[count++] = space->elements[slot];
        TRY(scene_sample_elements(scratch, scene, &scene->settings->torsos[t].sigma, elements,
                                  count, values));
        for (Index i = 0; i < count; i++)
            torso->sigma[space->slots[elements[i]]] = values[i];
    }
    arena_destroy(scratch);
    return STATUS_OK;
}

Status torso_create(Arena *arena, const Scene *scene, Torso **torso) {
    const Space *space = space_continuous(arena, scene->local_mesh, DOMAIN_TORSO);
    *torso = NEW(arena, Torso, 1);
    **torso = (Torso){.arena = arena,
                      .scene = scene,
                      .space = space,
                      .sigma = NEW(arena, double, space->element_count),
                      .u = vector_create(arena, space->layout),
                      .load = vector_create(arena, space->layout)};
    TRY(sample_sigma(*torso));
    return boundary_conditions_create(arena, scene, space, NULL, &(*torso)->conditions);
}

static Tensor *tensors(const Torso *torso) {
    Tensor *sigma = NEW(torso->arena, Tensor, torso->space->element_count);
    for (Index slot = 0; slot < torso->space->element_count; slot++)
        sigma[slot] = tensor_isotropic(torso->sigma[slot]);
    return sigma;
}

Matrix *torso_stiffness(Torso *torso) {
    if (!torso->stiffness) {
        torso->stiffness = assemble_pattern(torso->arena, torso->space, true);
        Tensor *sigma = tensors(torso);
        assemble_stiffness(torso->arena, torso->space, sigma, torso->stiffness);
        arena_release(sigma);
    }
    return torso->stiffness;
}

Matrix *torso_facewise_flux(const Torso *torso, const double *weights) {
    Tensor *sigma = tensors(torso);
    Matrix *flux = assemble_facet_flux(torso->arena, torso->space, sigma, weights);
    arena_release(sigma);
    return flux;
}

void torso_connect(Torso *torso, const Matrix *robin, const bool *given) {
    const Layout *layout = torso->space->layout;
    const Term terms[] = {{.matrix = torso_stiffness(torso), 1}, {.matrix = robin, 1}};
    const EllipticOptions setup = {
        .name = "torso",
        .space = torso->space,
        .conditions = torso->conditions,
        .matrix = robin ? matrix_sum(torso->arena, layout, layout, terms, 2) : torso->stiffness,
        .robin = robin,
        .also_fixed = given,
        .volumes = torso->space->volumes};
    torso->potential = elliptic_create(torso->arena, torso->scene, &setup);
}

Status torso_solve(Torso *torso, double time, const double *inflow, const double *given) {
    timers_switch(torso->scene->timers, STAGE_TORSO);
    if (inflow)
        vector_copy(torso->space->layout, inflow, torso->load);
    else
        vector_zero(torso->space->layout, torso->load);
    boundary_add(torso->conditions, DATA_EXTRACELLULAR, time, 1, torso->load);
    return elliptic_solve(torso->potential, time, torso->load, given, torso->u);
}

void torso_residual(Torso *torso, double time, double *residual) {
    matrix_apply(matrix_prepare(torso->arena, torso_stiffness(torso)), torso->u, residual);
    boundary_add(torso->conditions, DATA_EXTRACELLULAR, time, -1, residual);
}
