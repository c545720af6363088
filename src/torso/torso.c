#include "torso/torso.h"

#include "fem/assemble.h"

static Status sample_sigma(Torso *torso, const MeshCoordinates *coordinates,
                           const TorsoOptions *options) {
    const FunctionSpace *space = torso->space;
    Arena *scratch = arena_create(torso->arena);
    Index *elements = NEW(scratch, Index, space->element_count);
    double *values = NEW(scratch, double, space->element_count);
    for (int t = 0; t < options->tissue_count; t++) {
        Index count = 0;
        for (Index slot = 0; slot < space->element_count; slot++)
            if (space->local_mesh->materials[space->elements[slot]] == t + 1)
                elements[count++] = space->elements[slot];
        TRY(field_at_centroids(scratch, coordinates, &options->tissues[t].sigma, elements, count, 0,
                               torso->context->report, values));
        for (Index i = 0; i < count; i++)
            torso->sigma[space->slots[elements[i]]] = values[i];
    }
    arena_destroy(scratch);
    return STATUS_OK;
}

Status torso_create(Arena *arena, const SolverContext *context, const MeshCoordinates *coordinates,
                    const TorsoOptions *options, Torso **torso) {
    const FunctionSpace *space = space_continuous(arena, coordinates->local_mesh, DOMAIN_TORSO);
    *torso = NEW(arena, Torso, 1);
    **torso = (Torso){.arena = arena,
                      .context = context,
                      .space = space,
                      .sigma = NEW(arena, double, space->element_count),
                      .u = vector_create(arena, space->layout),
                      .load = vector_create(arena, space->layout)};
    TRY(sample_sigma(*torso, coordinates, options));
    return boundary_conditions_create(arena, coordinates, options->boundaries, space, NULL,
                                      context->report, &(*torso)->boundary);
}

static Tensor *tensors(const Torso *torso) {
    Tensor *sigma = NEW(torso->arena, Tensor, torso->space->element_count);
    for (Index slot = 0; slot < torso->space->element_count; slot++)
        sigma[slot] = tensor_isotropic(torso->sigma[slot]);
    return sigma;
}

SparseMatrix *torso_stiffness(Torso *torso) {
    if (!torso->stiffness) {
        torso->stiffness = assemble_pattern(torso->arena, torso->space, true);
        Tensor *sigma = tensors(torso);
        assemble_stiffness(torso->arena, torso->space, sigma, torso->stiffness);
        arena_release(sigma);
    }
    return torso->stiffness;
}

SparseMatrix *torso_facewise_flux(const Torso *torso, const double *weights) {
    Tensor *sigma = tensors(torso);
    SparseMatrix *flux = assemble_facet_flux(torso->arena, torso->space, sigma, weights);
    arena_release(sigma);
    return flux;
}

void torso_connect(Torso *torso, const SparseMatrix *robin, const bool *given) {
    const VectorLayout *layout = torso->space->layout;
    const MatrixTerm terms[] = {{.matrix = torso_stiffness(torso), 1}, {.matrix = robin, 1}};
    const EllipticOptions options = {
        .name = "torso",
        .space = torso->space,
        .boundary = torso->boundary,
        .matrix = robin ? matrix_sum(torso->arena, layout, layout, terms, 2) : torso->stiffness,
        .robin = robin,
        .also_fixed = given,
        .volumes = torso->space->volumes};
    torso->problem = elliptic_create(torso->arena, torso->context, &options);
}

Status torso_solve(Torso *torso, double time, const double *inflow, const double *given) {
    timers_switch(torso->context->timers, STAGE_TORSO);
    if (inflow)
        vector_copy(torso->space->layout, inflow, torso->load);
    else
        vector_zero(torso->space->layout, torso->load);
    boundary_add(torso->boundary, DATA_EXTRACELLULAR, time, 1, torso->load);
    return elliptic_solve(torso->problem, time, torso->load, given, torso->u);
}

void torso_residual(Torso *torso, double time, double *residual) {
    matrix_apply(matrix_prepare(torso->arena, torso_stiffness(torso)), torso->u, residual);
    boundary_add(torso->boundary, DATA_EXTRACELLULAR, time, -1, residual);
}
