#include "case/options.h"

#include "fem/space.h"

LocalMeshOptions case_body_plan(Arena *arena, const Case *settings) {
    NameList *torso = NEW(arena, NameList, settings->torso_count);
    for (int t = 0; t < settings->torso_count; t++)
        torso[t] = settings->torsos[t].regions;
    return (LocalMeshOptions){.heart = settings->heart.regions,
                              .torso = torso,
                              .torso_count = settings->torso_count,
                              .scale = settings->mesh_scale,
                              .scale_origin = settings->mesh_scale_origin,
                              .element_neighbours = space_needs_neighbours(&settings->space)};
}

AnatomyOptions case_anatomy_options(Arena *arena, const Case *settings) {
    const HeartSettings *heart = &settings->heart;
    Tissue *tissue = NEW(arena, Tissue, 1);
    *tissue = (Tissue){.name = "heart",
                       .origin = heart->origin,
                       .regions = heart->regions,
                       .fibres = settings->fibres,
                       .cell = settings->cell,
                       .initial = settings->initial};
    tissue->initial.period_origin = case_origin(settings, "initial", "paced_period");
    for (Axis axis = 0; axis < AXES; axis++) {
        tissue->sigma_i[axis] = heart->sigma_i[axis];
        tissue->sigma_e[axis] = heart->sigma_e[axis];
        tissue->velocity[axis] = heart->velocity[axis];
        tissue->velocity_origins[axis] =
            case_origin(settings, "heart", arena_format(arena, "velocity_%s", axis_name(axis)));
    }
    return (AnatomyOptions){.surfaces = settings->anatomy,
                            .tissues = tissue,
                            .tissue_count = 1,
                            .lesions = settings->tissues,
                            .lesion_count = settings->tissue_count};
}

// The theta method gives the start of each step the weight 1 - theta. Summed over the steps, bdf2
// with its first step has the weights of theta = 1/2.
static TimeSampling sampling_of_membrane(const Case *settings) {
    if (!settings->cell.model)
        return (TimeSampling){0};
    const double share = settings->scheme.method == METHOD_BDF2 ? 0.5 : 1 - settings->scheme.theta;
    return (TimeSampling){settings->step, settings->step * (double)settings->step_count, share,
                          share};
}

// Only a bidomain's membrane feels the potentials, and so adds them up over time. A splitting of
// first order takes each step with the potentials at its start, the initial ones included.
static TimeSampling sampling_of_potentials(const Case *settings) {
    if (settings->heart.model != HEART_BIDOMAIN)
        return (TimeSampling){0};
    TimeSampling sampling = sampling_of_membrane(settings);
    if (settings->scheme.splitting != SPLITTING_COUPLED && sampling.lead == 0)
        sampling.first_weight = 1;
    return sampling;
}

static SourceSampling sampling_of(const Case *settings) {
    return (SourceSampling){sampling_of_membrane(settings), sampling_of_potentials(settings)};
}

static BoundaryList boundaries_of(const Case *settings) {
    return (BoundaryList){settings->boundaries, settings->boundary_count, sampling_of(settings)};
}

HeartOptions case_heart_options(const Case *settings) {
    const SchemeSettings *scheme = &settings->scheme;
    return (HeartOptions){
        .origin = settings->heart.origin,
        .model = settings->heart.model,
        .surface_to_volume = settings->heart.surface_to_volume,
        .capacitance = settings->heart.capacitance,
        .space = settings->space,
        .scheme = {.splitting = scheme->splitting,
                   .method = scheme->method,
                   .theta = scheme->theta,
                   .split_fraction = scheme->split_fraction,
                   .reaction = scheme->reaction,
                   .reaction_substeps = scheme->reaction_substeps,
                   .mass = scheme->mass,
                   .allow_unstable = scheme->allow_unstable},
        .time = {settings->step, settings->step_count, case_origin(settings, "time", "step")},
        .boundaries = boundaries_of(settings),
        .membrane_source = settings->membrane_source,
        .extracellular_source = settings->extracellular_source,
        .sampling = sampling_of(settings),
        .stimuli = settings->stimuli,
        .stimulus_count = settings->stimulus_count,
        .conduction = settings->conduction,
        .activation = settings->activation};
}

TorsoOptions case_torso_options(const Case *settings) {
    return (TorsoOptions){settings->torsos, settings->torso_count, boundaries_of(settings)};
}

CouplingOptions case_coupling_options(const Case *settings) {
    return (CouplingOptions){.kind = settings->scheme.coupling,
                             .robin_gamma = settings->scheme.robin_gamma,
                             .flux = settings->scheme.flux,
                             .given_tolerance = settings->solver.tolerance};
}
