#include "heart/heart.h"

#include "base/assert.h"

Heart heart_base(const HeartOperations *operations, HeartDomain *domain) {
    const FunctionSpace *space = domain->space;
    return (Heart){.operations = operations,
                   .domain = domain,
                   .space = space,
                   .v = vector_create(domain->arena, space->layout),
                   .u = vector_create(domain->arena, space->layout),
                   .front_width = NAN,
                   .inputs = space->local_mesh->global.checksum};
}

Status heart_connect(Heart *heart, const HeartSurroundings *surroundings) {
    ASSERT(!heart->extracellular);
    return extracellular_create(heart->domain, surroundings, heart->u, &heart->extracellular);
}

Status heart_start(Heart *heart) {
    ASSERT(heart->extracellular || !heart_is_bidomain(heart->domain->options));
    return heart->operations->start ? heart->operations->start(heart) : STATUS_OK;
}

void heart_advance_clock(Heart *heart, const double *inflow) {
    heart->steps++;
    heart->u_current = false;
    if (inflow)
        extracellular_set_inflow(heart->extracellular, inflow);
}

Status heart_step(Heart *heart, const double *inflow) {
    return heart->operations->step(heart, inflow);
}

void heart_update_v(Heart *heart) {
    if (heart->operations->update_v)
        heart->operations->update_v(heart);
}

Status heart_update_u(Heart *heart) {
    if (heart->u_current)
        return STATUS_OK;
    ASSERT(heart->extracellular);
    heart_update_v(heart);
    TRY(extracellular_solve(heart->extracellular, heart_time(heart), heart->v));
    heart_set_u(heart, heart->extracellular->u);
    return STATUS_OK;
}

void heart_set_u(Heart *heart, const double *u) {
    vector_copy(heart->space->layout, u, heart->u);
    heart->u_current = true;
}

void heart_start_monitor(Heart *heart, const NodalValues *nodal, const PointSet *probes) {
    // A front's velocity is proportional to the root of the conductivity.
    heart->velocity_prior = (VelocityPrior){.guess = {1, 1, 1}};
    for (int axis = 0; axis < heart->space->basis->dimension; axis++) {
        const double root = sqrt(conductivity_mean(heart->domain->conductivity, axis));
        heart->velocity_prior.guess[axis] = root > 0 && isfinite(root) ? root : 1;
    }
    heart->operations->start_monitor(heart, nodal, probes);
}

Status heart_monitor(Heart *heart) {
    return heart->operations->monitor ? heart->operations->monitor(heart) : STATUS_OK;
}

void heart_state(Heart *heart, CheckpointState *state) {
    if (heart->operations->state)
        heart->operations->state(heart, state);
}

// A model that stores nothing has not stored u either.
void heart_restored(Heart *heart, GlobalIndex steps, bool u_current) {
    heart->steps = steps;
    heart->u_current = u_current && heart->extracellular && heart->operations->state;
}
