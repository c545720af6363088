// The leads by reciprocity (McFee and Johnston 1953, Circulation 8, 554-568). The body's potential
// solves K u = -K_i V_m, and an electrode reads e^T u against the first electrode. K is symmetric,
// so with the solution z of K z = -e,
//     e^T u = (K_i z)^T V_m.
// One solve for each electrode gives its lead field K_i z, and a sample is then a dot product. The
// heart's space is continuous. Probes and fields, if the case has any, come from full coupling.
#include "coupling/lead_field_checksum.h"
#include "coupling/methods.h"

typedef struct {
    Coupling base;
    Coupling *full;
    // A field for each electrode but the first, one after another, at the heart's owned entries.
    const double *fields;
} LeadFieldCoupling;

// Adds a unit current at the electrode. The rank that found it may not own all of its nodes.
static void add_current(const FunctionSpace *body, const LocatedPoint *electrode, double sign,
                        double *load) {
    const VectorLayout *layout = body->layout;
    double numbers[MAX_CORNERS] = {0}, weights[MAX_CORNERS] = {0};
    for (int k = 0; electrode->here && k < body->basis->size; k++) {
        numbers[k] = (double)layout->globals[space_dofs(body, electrode->site.element)[k]];
        weights[k] = electrode->site.weights[k];
    }
    comm_sum_array(&layout->comm, numbers, MAX_CORNERS);
    comm_sum_array(&layout->comm, weights, MAX_CORNERS);
    for (int k = 0; k < body->basis->size; k++) {
        const GlobalIndex entry = (GlobalIndex)numbers[k] - layout->first;
        if (entry >= 0 && entry < layout->owned)
            load[entry] += sign * weights[k];
    }
}

static Status solve_fields(Arena *scratch, const Coupling *coupling,
                           const CheckpointState *fields) {
    HeartDomain *domain = coupling->heart->domain;
    Torso *torso = coupling->torso;
    const LocatedPoint *electrodes = coupling->electrodes->on_skin;
    timers_switch(domain->context->timers, STAGE_ASSEMBLY);
    EllipticProblem *body = NULL;
    TRY(extracellular_body_problem(
        scratch, domain, "lead_fields",
        &(HeartSurroundings){.conductor = torso_stiffness(torso), torso->space}, &body));
    const FunctionSpace *space = body->options.space;
    double *load = vector_create(scratch, space->layout),
           *z = vector_create(scratch, space->layout);
    timers_switch(domain->context->timers, STAGE_TORSO);
    for (int k = 0; k < fields->count; k++) {
        vector_zero(space->layout, load);
        add_current(space, &electrodes[k + 1], -1, load);
        add_current(space, &electrodes[0], 1, load);
        TRY(elliptic_solve(body, 0, load, NULL, z));
        // The heart's entries come first in z, and its ghosts may overwrite the rest.
        matrix_apply(heart_domain_intracellular(domain), z, fields->arrays[k].values);
    }
    return STATUS_OK;
}

static Status read_or_solve(const Coupling *coupling, Checksum checksum, double *values) {
    Arena *scratch = arena_create(coupling->arena);
    const VectorLayout *layout = coupling->heart->space->layout;
    const LeadFieldStore *store = coupling->options.store;
    CheckpointState fields = {.arena = scratch};
    for (int k = 0; k < coupling->electrodes->count - 1; k++)
        state_add(&fields,
                  (StateArray){arena_format(scratch, "field_%d", k + 1),
                               values + (size_t)k * layout->owned, layout->owned, layout->keys});
    bool found = false;
    if (store)
        TRY(store->read(store, checksum, &fields, &found));
    if (!found)
        TRY(solve_fields(scratch, coupling, &fields));
    if (store && !found)
        store->write(store, checksum, &fields);
    arena_destroy(scratch);
    return STATUS_OK;
}

typedef struct {
    CacheEntry entry;
    double *values;
} CachedLeadFields;

// What reading or solving has to say is about this run, so it goes to the run's own report.
static Status find_fields(LeadFieldCoupling *self) {
    const Coupling *coupling = &self->base;
    const SolverContext *context = coupling->torso->context;
    timers_switch(context->timers, STAGE_TORSO);
    const Checksum checksum = lead_field_checksum(coupling);
    CacheEntry *entry = setup_cache_get(context->cache, "lead fields", checksum,
                                        sizeof(CachedLeadFields), context->report);
    CachedLeadFields *cached = (CachedLeadFields *)entry;
    if (!entry->filled) {
        const size_t size = coupling->heart->space->layout->owned;
        cached->values = NEW(entry->arena, double, (coupling->electrodes->count - 1) * size);
        TRY(read_or_solve(coupling, checksum, cached->values));
    }
    self->fields = cached->values;
    return setup_cache_use(entry, context->report);
}

static Status update(Coupling *coupling) {
    return coupling_update(((LeadFieldCoupling *)coupling)->full);
}

static Status read_electrodes(Coupling *coupling, double *potentials) {
    const VectorLayout *layout = coupling->heart->space->layout;
    heart_update_v(coupling->heart);
    potentials[0] = 0;
    vector_mdot(layout, ((LeadFieldCoupling *)coupling)->fields, layout->owned,
                coupling->electrodes->count - 1, coupling->heart->v, potentials + 1);
    return STATUS_OK;
}

Status couple_lead_field(const Coupling *base, Coupling **coupling) {
    static const CouplingOperations operations = {
        .step = coupling_step_heart, .update = update, .read_electrodes = read_electrodes};
    LeadFieldCoupling *self = NEW(base->arena, LeadFieldCoupling, 1);
    *coupling = &self->base;
    self->base = *base;
    self->base.operations = &operations;
    TRY(couple_fully(base, &self->full));
    return base->electrodes->count > 0 ? find_fields(self) : STATUS_OK;
}
