#include "coupling/methods.h"

static CouplingMethod *const methods[] = {
    [COUPLING_ROBIN] = couple_robin,
    [COUPLING_ROBIN2] = couple_robin2,
    [COUPLING_FULL] = couple_fully,
    [COUPLING_UNCOUPLED] = couple_one_way,
    [COUPLING_DIRICHLET_NEUMANN] = couple_dirichlet_neumann,
    [COUPLING_LEAD_FIELD] = couple_lead_field,
};

Status coupling_create(Arena *arena, const CouplingOptions *options, Heart *heart, Torso *torso,
                       const SkinElectrodes *electrodes, Coupling **coupling) {
    StageTimers *timers = heart->domain->context->timers;
    const Coupling base = {.arena = arena,
                           .options = *options,
                           .heart = heart,
                           .torso = torso,
                           .electrodes = electrodes,
                           .results = NO_COUPLING_RESULTS};
    timers_switch(timers, STAGE_ASSEMBLY);
    TRY((torso ? methods[options->kind] : couple_fully)(&base, coupling));
    timers_switch(timers, STAGE_ASSEMBLY);
    return heart_start(heart);
}
