#include "coupling/methods.h"

static CouplingMethod *const methods[] = {
    [COUPLING_ROBIN] = couple_robin,
    [COUPLING_ROBIN2] = couple_robin2,
    [COUPLING_FULL] = couple_fully,
    [COUPLING_UNCOUPLED] = couple_one_way,
    [COUPLING_DIRICHLET_NEUMANN] = couple_dirichlet_neumann,
    [COUPLING_LEAD_FIELD] = couple_fully, // for probes and fields; the leads take a short cut
};

Status coupling_start(Arena *arena, Heart *heart, Torso *torso, Coupling **coupling) {
    const Scene *scene = heart->scene;
    timers_switch(scene->timers, STAGE_ASSEMBLY);
    CouplingMethod *method = torso ? methods[scene->settings->scheme.coupling] : couple_fully;
    TRY(method(arena, heart, torso, coupling));
    timers_switch(scene->timers, STAGE_ASSEMBLY);
    return heart_start(heart);
}

Status coupling_step_heart(Coupling *coupling) {
    return heart_step(coupling->heart, NULL);
}

Status coupling_step(Coupling *coupling) {
    if (coupling->ground)
        ground_remove_reference(coupling->ground);
    return coupling->operations->step(coupling);
}

Status coupling_update(Coupling *coupling) {
    heart_update_v(coupling->heart);
    if (coupling->operations->update)
        TRY(coupling->operations->update(coupling));
    if (coupling->ground)
        ground_apply_reference(coupling->ground);
    return STATUS_OK;
}

Status coupling_update_ghosts(Coupling *coupling) {
    TRY(coupling_update(coupling));
    const Heart *heart = coupling->heart;
    timers_switch(heart->scene->timers, STAGE_OUTPUT);
    layout_update(heart->space->layout, heart->v);
    layout_update(heart->space->layout, heart->u);
    if (coupling->torso)
        layout_update(coupling->torso->space->layout, coupling->torso->u);
    return STATUS_OK;
}

void coupling_state(Coupling *coupling, State *state) {
    heart_state(coupling->heart, state);
    if (coupling->operations->state)
        coupling->operations->state(coupling, state);
}
