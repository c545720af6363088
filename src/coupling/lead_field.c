#include "coupling/lead_field.h"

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

static void project_dirichlet(double *sums, const Space *space,
                              const BoundaryConditions *conditions) {
    for (Index i = 0; i < space->layout->owned; i++)
        if (boundary_dirichlet_mask(conditions)[i])
            project(sums, space->layout->keys[i], &(double){1}, 1);
}

Checksum lead_fields_checksum(Heart *heart, const Torso *torso, const Vec3 *electrodes, int count) {
    const LocalMesh *local_mesh = heart->scene->local_mesh;
    enum { INSIDE, OUTSIDE, TORSO, DIRICHLET, KINDS };
    double sums[KINDS][NORM + 1] = {{0}};
    for (Index element = 0; element < local_mesh->mesh.element_count; element++) {
        if (local_mesh->element_owners[element] != local_mesh->comm.rank)
            continue;
        if (space_has(torso->space, element))
            project(sums[TORSO], local_mesh->element_keys[element],
                    &torso->sigma[torso->space->slots[element]], 1);
        for (int kind = INSIDE; kind <= OUTSIDE && space_has(heart->space, element); kind++) {
            const Tensor t = conductivity_at(
                heart->conductivity, kind == INSIDE ? SIGMA_INTRACELLULAR : SIGMA_EXTRACELLULAR,
                element);
            const double entries[] = {t.xx, t.yy, t.zz, t.xy, t.xz, t.yz};
            project(sums[kind], local_mesh->element_keys[element], entries, LENGTH(entries));
        }
    }
    project_dirichlet(sums[DIRICHLET], heart->space, heart->conditions);
    project_dirichlet(sums[DIRICHLET], torso->space, torso->conditions);
    const double numbers[] = {local_mesh->scale, heart->scene->settings->solver.tolerance};
    Checksum checksum = checksum_bytes(local_mesh->whole.checksum, numbers, sizeof numbers);
    for (int kind = 0; kind < KINDS; kind++)
        checksum = add_rounded(checksum, &local_mesh->comm, sums[kind]);
    return checksum_bytes(checksum, electrodes, count * sizeof(Vec3));
}

// A unit current at the electrode. The rank that found it may not own all of its nodes.
static void add_current(const Space *body, const LocatedPoint *electrode, double sign,
                        double *load) {
    const Layout *layout = body->layout;
    double shares[2][MAX_CORNERS] = {{0}}; // each node's number, and its weight
    for (int k = 0; electrode->here && k < body->basis->size; k++) {
        shares[0][k] = (double)layout->globals[space_dofs(body, electrode->site.element)[k]];
        shares[1][k] = electrode->site.weights[k];
    }
    comm_sum_array(&layout->comm, shares[0], MAX_CORNERS);
    comm_sum_array(&layout->comm, shares[1], MAX_CORNERS);
    for (int k = 0; k < body->basis->size; k++) {
        const GlobalIndex place = (GlobalIndex)shares[0][k] - layout->first;
        if (place >= 0 && place < layout->owned)
            load[place] += sign * shares[1][k];
    }
}

Status lead_fields_solve(Arena *arena, Heart *heart, Torso *torso, const LocatedPoint *electrodes,
                         const LeadFields *fields) {
    StageTimers *timers = heart->scene->timers;
    timers_switch(timers, STAGE_ASSEMBLY);
    Arena *scratch = arena_create(arena);
    EllipticProblem *body = NULL;
    TRY(extracellular_body_problem(
        scratch, heart, "lead_fields",
        &(Surroundings){.conductor = torso_stiffness(torso), torso->space}, &body));
    const Space *space = body->setup.space;
    double *load = vector_create(scratch, space->layout),
           *z = vector_create(scratch, space->layout);
    timers_switch(timers, STAGE_TORSO);
    for (int k = 0; k < fields->count; k++) {
        vector_zero(space->layout, load);
        add_current(space, &electrodes[k + 1], -1, load);
        add_current(space, &electrodes[0], 1, load);
        TRY(elliptic_solve(body, 0, load, NULL, z));
        // The heart's entries come first in z, and its ghosts may take the place of the rest.
        matrix_apply(heart_intracellular(heart), z,
                     fields->values + (size_t)k * fields->layout->owned);
    }
    arena_destroy(scratch);
    return STATUS_OK;
}

void lead_fields_read(const LeadFields *fields, const double *v, double *potentials) {
    potentials[0] = 0;
    vector_dots(fields->layout, fields->values, fields->layout->owned, fields->count, v,
                potentials + 1);
}
