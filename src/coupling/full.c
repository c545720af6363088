// Full coupling: one elliptic problem for the whole body, in which the potential and the current
// are continuous across the interface,
//     (K_H + K_T) u = -K_i V_m + sources.
// With no torso it is the problem of the isolated heart.
#include "coupling/methods.h"

typedef struct {
    Coupling base;
    const Index *torso_in_body;
} FullCoupling;

static Status connect(FullCoupling *self) {
    Heart *heart = self->base.heart;
    Torso *torso = self->base.torso;
    if (!torso)
        return heart_connect(heart, &(HeartSurroundings){0});
    const TimedStage before = timers_switch(torso->context->timers, STAGE_ASSEMBLY);
    TRY(heart_connect(heart,
                      &(HeartSurroundings){.conductor = torso_stiffness(torso), torso->space}));
    self->torso_in_body = space_map(self->base.arena, torso->space, heart->extracellular->space);
    timers_switch(torso->context->timers, before);
    return STATUS_OK;
}

static Status update(Coupling *coupling) {
    FullCoupling *self = (FullCoupling *)coupling;
    Heart *heart = coupling->heart;
    Torso *torso = coupling->torso;
    if (!heart->extracellular)
        TRY(connect(self));
    TRY(heart_update_u(heart));
    for (Index i = 0; torso && i < torso->space->layout->owned; i++)
        torso->u[i] = heart->extracellular->u[self->torso_in_body[i]];
    return STATUS_OK;
}

Status couple_fully(const Coupling *base, Coupling **coupling) {
    static const CouplingOperations operations = {.step = coupling_step_heart, .update = update};
    FullCoupling *self = NEW(base->arena, FullCoupling, 1);
    *coupling = &self->base;
    self->base = *base;
    self->base.operations = &operations;
    // The other models step without u_e, and may never be asked for it.
    return heart_is_bidomain(base->heart->domain->options) ? connect(self) : STATUS_OK;
}
