// Each tensor is the sum of sigma_a e_a e_a^T over the axes e_a of the element's fibre frame. With
// sigma_m = sigma_i sigma_e / (sigma_i + sigma_e) and the propagation factor p, V_m diffuses with
//     p sigma_m                        in a monodomain,
//     sigma_i + (p - 1) sigma_m        in a bidomain,
// so that a plane front has the same velocity in both.
#include "heart/conductivity.h"

#include "base/assert.h"

// Scar has next to no myocytes. A trace of them keeps the matrices positive definite.
static const double SCAR_FACTOR = 1e-3;

typedef struct {
    TensorField base;
    const Conductivity *conductivity;
    SigmaKind kind;
} SigmaField;

struct Conductivity {
    const Anatomy *anatomy;
    const FunctionSpace *space;
    bool bidomain;
    const AxisScales *scales;
    double *sigma_i[AXES], *sigma_e[AXES]; // for each of the space's elements
    SigmaField fields[SIGMA_KINDS];
};

static const AxisScales *scales_of(const Conductivity *conductivity, int tissue) {
    static const AxisScales unscaled = {{1, 1, 1}, {1, 1, 1}};
    return conductivity->scales ? &conductivity->scales[tissue] : &unscaled;
}

static Status sample_tissue(Arena *scratch, Conductivity *conductivity, int t, Report *report) {
    const Anatomy *anatomy = conductivity->anatomy;
    const Tissue *tissue = &anatomy->tissues[t];
    Index count = 0;
    const Index *elements = anatomy_tissue_elements(scratch, anatomy, t, &count);
    double *sigma_i = NEW(scratch, double, count), *sigma_e = NEW(scratch, double, count);
    for (int axis = 0; axis < conductivity->space->basis->dimension; axis++) {
        TRY(field_at_centroids(scratch, &anatomy->coordinates, &tissue->sigma_i[axis], elements,
                               count, 0, report, sigma_i));
        TRY(field_at_centroids(scratch, &anatomy->coordinates, &tissue->sigma_e[axis], elements,
                               count, 0, report, sigma_e));
        const double scale = scales_of(conductivity, t)->conductivity[axis];
        for (Index k = 0; k < count; k++) {
            const Index slot = conductivity->space->slots[elements[k]];
            const double health = lesions_scar(&anatomy->lesions, elements[k]) ? SCAR_FACTOR : 1;
            conductivity->sigma_i[axis][slot] = sigma_i[k] * (scale * health);
            conductivity->sigma_e[axis][slot] = sigma_e[k] * scale;
        }
    }
    return STATUS_OK;
}

static Tensor field_at(const TensorField *field, Index element) {
    const SigmaField *sigma = (const SigmaField *)field;
    return conductivity_at(sigma->conductivity, sigma->kind, element);
}

Status conductivity_create(Arena *arena, const Anatomy *anatomy, const FunctionSpace *space,
                           bool bidomain, const AxisScales *scales, Report *report,
                           Conductivity **conductivity) {
    Conductivity *made = *conductivity = NEW(arena, Conductivity, 1);
    *made =
        (Conductivity){.anatomy = anatomy, .space = space, .bidomain = bidomain, .scales = scales};
    for (SigmaKind kind = 0; kind < SIGMA_KINDS; kind++)
        made->fields[kind] = (SigmaField){{field_at}, made, kind};
    for (int axis = 0; axis < space->basis->dimension; axis++) {
        made->sigma_i[axis] = NEW(arena, double, space->element_count);
        made->sigma_e[axis] = NEW(arena, double, space->element_count);
    }
    for (int t = 0; t < anatomy->tissue_count; t++) {
        Arena *scratch = arena_create(arena);
        TRY(sample_tissue(scratch, made, t, report));
        arena_destroy(scratch);
    }
    return STATUS_OK;
}

static double along_axis(const Conductivity *conductivity, SigmaKind kind, int axis,
                         Index element) {
    const Index slot = conductivity->space->slots[element];
    const double sigma_i = conductivity->sigma_i[axis][slot],
                 sigma_e = conductivity->sigma_e[axis][slot];
    if (kind != SIGMA_DIFFUSION)
        return (kind != SIGMA_EXTRACELLULAR) * sigma_i + (kind != SIGMA_INTRACELLULAR) * sigma_e;
    const int tissue = conductivity->anatomy->element_tissues[element];
    const double propagation = scales_of(conductivity, tissue)->propagation[axis];
    const double sigma_m = monodomain_conductivity(sigma_i, sigma_e);
    return conductivity->bidomain ? sigma_i + (propagation - 1) * sigma_m : propagation * sigma_m;
}

Tensor conductivity_at(const Conductivity *conductivity, SigmaKind kind, Index element) {
    ASSERT(space_has(conductivity->space, element));
    const FibreFrame *frame = &conductivity->anatomy->frames[element];
    Tensor tensor = {0};
    for (int axis = 0; axis < conductivity->space->basis->dimension; axis++)
        tensor_add_axis(&tensor, along_axis(conductivity, kind, axis, element), frame->axes[axis]);
    return tensor;
}

const TensorField *conductivity_field(const Conductivity *conductivity, SigmaKind kind) {
    return &conductivity->fields[kind].base;
}

bool conductivity_diffusion_is_intracellular(const Conductivity *conductivity) {
    bool same = conductivity->bidomain;
    for (int t = 0; t < conductivity->anatomy->tissue_count; t++)
        for (Axis axis = 0; axis < AXES; axis++)
            same &= scales_of(conductivity, t)->propagation[axis] == 1;
    return same;
}

double conductivity_mean(const Conductivity *conductivity, Axis axis) {
    const FunctionSpace *space = conductivity->space;
    const LocalMesh *local_mesh = space->local_mesh;
    double sum = 0;
    for (Index slot = 0; slot < space->element_count; slot++)
        if (local_mesh->element_owners[space->elements[slot]] == local_mesh->comm.rank)
            sum += monodomain_conductivity(conductivity->sigma_i[axis][slot],
                                           conductivity->sigma_e[axis][slot]);
    return comm_sum(&local_mesh->comm, sum) / (double)local_mesh->global.heart_elements;
}
