// One elliptic problem for the whole body; with no torso, for the isolated heart.
#include "coupling/methods.h"

typedef struct {
    Coupling base;
    Arena *arena;
    const Index *torso_in_body;
} Full;

static Status connect(Full *full) {
    Heart *heart = full->base.heart;
    Torso *torso = full->base.torso;
    if (!torso)
        return heart_connect(heart, &(Surroundings){0});
    const Stage before = timers_switch(heart->scene->timers, STAGE_ASSEMBLY);
    TRY(heart_connect(heart, &(Surroundings){.conductor = torso_stiffness(torso), torso->space}));
    full->torso_in_body = space_map(full->arena, torso->space, heart->extracellular->space);
    timers_switch(heart->scene->timers, before);
    return STATUS_OK;
}

static Status update(Coupling *coupling) {
    Full *full = (Full *)coupling;
    Heart *heart = coupling->heart;
    Torso *torso = coupling->torso;
    if (!heart->extracellular)
        TRY(connect(full));
    TRY(heart_update_u(heart));
    for (Index i = 0; torso && i < torso->space->layout->owned; i++)
        torso->u[i] = heart->extracellular->u[full->torso_in_body[i]];
    return STATUS_OK;
}

Status couple_fully(Arena *arena, Heart *heart, Torso *torso, Coupling **coupling) {
    static const CouplingOperations operations = {.step = coupling_step_heart, update};
    Full *full = NEW(arena, Full, 1);
    *full = (Full){.base = {&operations, heart, torso, NULL}, arena};
    *coupling = &full->base;
    // The other models step without u, and may never be asked for it.
    return heart->scene->settings->heart.model == HEART_BIDOMAIN ? connect(full) : STATUS_OK;
}
