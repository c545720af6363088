#include "heart/conductivity.h"

// Scar has next to no myocytes; a trace of them keeps the matrices definite.
static const double SCAR_FACTOR = 1e-3;

struct Conductivity {
    const Scene *scene;
    const Space *space;
    AxisScales scales;
    double *inside[AXES], *outside[AXES]; // for each of the space's cells
};

Status conductivity_create(Arena *arena, const Scene *scene, const Space *space, AxisScales scales,
                           Conductivity **conductivity) {
    Conductivity *made = *conductivity = NEW(arena, Conductivity, 1);
    *made = (Conductivity){.scene = scene, .space = space, .scales = scales};
    const HeartSettings *heart = &scene->settings->heart;
    const bool *scar = scene->anatomy->scar;
    for (int axis = 0; axis < space->basis->dimension; axis++) {
        double *inside = made->inside[axis] = NEW(arena, double, space->element_count);
        double *outside = made->outside[axis] = NEW(arena, double, space->element_count);
        TRY(scene_sample_elements(arena, scene, &heart->sigma_i[axis], space->elements,
                                  space->element_count, inside));
        TRY(scene_sample_elements(arena, scene, &heart->sigma_e[axis], space->elements,
                                  space->element_count, outside));
        for (Index slot = 0; slot < space->element_count; slot++) {
            inside[slot] *=
                scales.conductivity[axis] * (scar && scar[space->elements[slot]] ? SCAR_FACTOR : 1);
            outside[slot] *= scales.conductivity[axis];
        }
    }
    return STATUS_OK;
}

static double harmonic(double inside, double outside) {
    return inside * outside / (inside + outside);
}

static double along_axis(const Conductivity *conductivity, SigmaKind kind, int axis, Index slot) {
    const double inside = conductivity->inside[axis][slot],
                 outside = conductivity->outside[axis][slot];
    if (kind != SIGMA_DIFFUSION)
        return (kind != SIGMA_EXTRACELLULAR) * inside + (kind != SIGMA_INTRACELLULAR) * outside;
    const double propagation = conductivity->scales.propagation[axis];
    if (conductivity->scene->settings->heart.model == HEART_BIDOMAIN)
        return inside + (propagation - 1) * harmonic(inside, outside);
    return propagation * harmonic(inside, outside);
}

Tensor conductivity_at(const Conductivity *conductivity, SigmaKind kind, Index element) {
    const FibreFrame *frame = &conductivity->scene->anatomy->frames[element];
    Tensor tensor = {0};
    for (int axis = 0; axis < conductivity->space->basis->dimension; axis++)
        tensor_add_axis(&tensor,
                        along_axis(conductivity, kind, axis, conductivity->space->slots[element]),
                        frame->axes[axis]);
    return tensor;
}

Tensor *conductivity_tensors(Arena *arena, const Conductivity *conductivity, SigmaKind kind,
                             const Space *space) {
    Tensor *tensors = NEW(arena, Tensor, space->element_count);
    for (Index slot = 0; slot < space->element_count; slot++)
        tensors[slot] = conductivity_at(conductivity, kind, space->elements[slot]);
    return tensors;
}

bool conductivity_diffuses_plainly(const Conductivity *conductivity) {
    const double *propagation = conductivity->scales.propagation;
    return conductivity->scene->settings->heart.model == HEART_BIDOMAIN && propagation[0] == 1 &&
           propagation[1] == 1 && propagation[2] == 1;
}

double conductivity_typical(const Conductivity *conductivity, Axis axis) {
    const Space *space = conductivity->space;
    const LocalMesh *local_mesh = space->local_mesh;
    double sum = 0;
    for (Index slot = 0; slot < space->element_count; slot++)
        if (local_mesh->element_owners[space->elements[slot]] == local_mesh->comm.rank)
            sum += harmonic(conductivity->inside[axis][slot], conductivity->outside[axis][slot]);
    return comm_sum(&local_mesh->comm, sum) / (double)local_mesh->whole.heart_elements;
}
