#include "coupling/lead_field_checksum.h"

// Rule-based fibres differ in their last digits between numbers of ranks. So conductivities enter
// the checksum as sums with pseudo-random weights, rounded to this share of their norm.
static const double RESOLUTION = 1e-7;
enum { PROJECTIONS = 4, NORM = PROJECTIONS };

static void project(double *sums, GlobalIndex key, const double *values, int count) {
    for (int k = 0; k < count; k++) {
        const GlobalIndex place[] = {key, k};
        const Checksum bits = checksum_bytes(0, place, sizeof place);
        for (int p = 0; p < PROJECTIONS; p++)
            sums[p] += values[k] * ((double)(bits >> 16 * p & 0xffff) / 0x8000 - 1);
        sums[NORM] += values[k] * values[k];
    }
}

static Checksum add_rounded(Checksum checksum, const Comm *comm, double *sums) {
    comm_sum_array(comm, sums, NORM + 1);
    if (sums[NORM] == 0)
        return checksum;
    long long digits[NORM + 1] = {[NORM] = llround(log(sums[NORM]) / RESOLUTION)};
    for (int p = 0; p < PROJECTIONS; p++)
        digits[p] = llround(sums[p] / (RESOLUTION * sqrt(sums[NORM])));
    return checksum_bytes(checksum, digits, sizeof digits);
}

static void project_dirichlet(double *sums, const FunctionSpace *space,
                              const BoundaryConditions *boundary) {
    for (Index i = 0; i < space->layout->owned; i++)
        if (boundary_dirichlet_mask(boundary)[i])
            project(sums, space->layout->keys[i], &(double){1}, 1);
}

Checksum lead_field_checksum(const Coupling *coupling) {
    const HeartDomain *heart = coupling->heart->domain;
    const Torso *torso = coupling->torso;
    const LocalMesh *local_mesh = heart->space->local_mesh;
    enum { INSIDE, OUTSIDE, TORSO, DIRICHLET, KINDS };
    double sums[KINDS][NORM + 1] = {{0}};
    for (Index element = 0; element < local_mesh->mesh.element_count; element++) {
        if (local_mesh->element_owners[element] != local_mesh->comm.rank)
            continue;
        if (space_has(torso->space, element))
            project(sums[TORSO], local_mesh->global_element_numbers[element],
                    &torso->sigma[torso->space->slots[element]], 1);
        for (int kind = INSIDE; kind <= OUTSIDE && space_has(heart->space, element); kind++) {
            const Tensor t = conductivity_at(
                heart->conductivity, kind == INSIDE ? SIGMA_INTRACELLULAR : SIGMA_EXTRACELLULAR,
                element);
            const double entries[] = {t.xx, t.yy, t.zz, t.xy, t.xz, t.yz};
            project(sums[kind], local_mesh->global_element_numbers[element], entries,
                    LENGTH(entries));
        }
    }
    project_dirichlet(sums[DIRICHLET], heart->space, heart->boundary);
    project_dirichlet(sums[DIRICHLET], torso->space, torso->boundary);
    const double numbers[] = {local_mesh->scale, coupling->options.given_tolerance};
    Checksum checksum = checksum_bytes(local_mesh->global.checksum, numbers, sizeof numbers);
    for (int kind = 0; kind < KINDS; kind++)
        checksum = add_rounded(checksum, &local_mesh->comm, sums[kind]);
    return checksum_bytes(checksum, coupling->electrodes->positions,
                          coupling->electrodes->count * sizeof(Vec3));
}
