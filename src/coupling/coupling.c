#include "coupling/coupling.h"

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
    timers_switch(heart->domain->context->timers, STAGE_OUTPUT);
    layout_update_ghosts(heart->space->layout, heart->v);
    layout_update_ghosts(heart->space->layout, heart->u);
    if (coupling->torso)
        layout_update_ghosts(coupling->torso->space->layout, coupling->torso->u);
    return STATUS_OK;
}

Status coupling_read_electrodes(Coupling *coupling, double *potentials) {
    if (coupling->operations->read_electrodes)
        return coupling->operations->read_electrodes(coupling, potentials);
    TRY(coupling_update(coupling));
    skin_electrodes_read(coupling->electrodes, coupling->torso, potentials);
    return STATUS_OK;
}

void coupling_state(Coupling *coupling, CheckpointState *state) {
    heart_state(coupling->heart, state);
    if (coupling->operations->state)
        coupling->operations->state(coupling, state);
}
