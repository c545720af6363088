// [heart], [torso.NAME] and [stimulus.NAME].
#include "case/reader.h"

#include <string.h>

#define SIGMA(key, member) FIELD(key, Case, heart.member, CONDUCTIVITY, POSITIVE, VARIES_IN_HEART)
#define VELOCITY(key, axis) NUMBER(key, Case, heart.velocity[axis], VELOCITY, POSITIVE)

static const Key heart_keys[] = {
    {NAMES("regions", Case, heart.regions), "The regions of the mesh that are heart muscle.",
     .required = true},
    {CHOICE("model", Case, heart.model, heart_model_names),
     "The model that gives the membrane potential V_m. `bidomain` and `monodomain` solve a "
     "reaction-diffusion equation with the cells of `[cell]`. `eikonal` computes activation times, "
     "and `prescribed` reads them from a file; both take their action potential from "
     "`[activation]`.",
     "bidomain"},
    {NUMBER("surface_to_volume", Case, heart.surface_to_volume, PER_LENGTH, POSITIVE),
     "The area of cell membrane per volume of tissue, A_m.", .required = true,
     .needs = NEEDS_CELLS},
    {NUMBER("capacitance", Case, heart.capacitance, CAPACITANCE, POSITIVE),
     "The capacitance of the membrane per area, C_m.", .required = true, .needs = NEEDS_CELLS},
    {SIGMA("sigma_i", sigma_i[AXIS_ALONG]),
     "The intracellular conductivity of isotropic tissue. Give either this key, or both "
     "`sigma_i_along` and `sigma_i_across`.",
     .excludes = WORDS("sigma_i_along", "sigma_i_across", "sigma_i_normal")},
    {SIGMA("sigma_i_along", sigma_i[AXIS_ALONG]),
     "The intracellular conductivity along the fibres."},
    {SIGMA("sigma_i_across", sigma_i[AXIS_ACROSS]),
     "The intracellular conductivity across the fibres, within the sheets."},
    {SIGMA("sigma_i_normal", sigma_i[AXIS_NORMAL]),
     "The intracellular conductivity normal to the sheets. By default it equals `sigma_i_across`."},
    {SIGMA("sigma_e", sigma_e[AXIS_ALONG]),
     "The extracellular conductivity of isotropic tissue. Give either this key, or both "
     "`sigma_e_along` and `sigma_e_across`.",
     .excludes = WORDS("sigma_e_along", "sigma_e_across", "sigma_e_normal")},
    {SIGMA("sigma_e_along", sigma_e[AXIS_ALONG]),
     "The extracellular conductivity along the fibres."},
    {SIGMA("sigma_e_across", sigma_e[AXIS_ACROSS]),
     "The extracellular conductivity across the fibres, within the sheets."},
    {SIGMA("sigma_e_normal", sigma_e[AXIS_NORMAL]),
     "The extracellular conductivity normal to the sheets. By default it equals `sigma_e_across`."},
    {VELOCITY("velocity_along", AXIS_ALONG),
     "The conduction velocity along the fibres. In a heart with cells, the conductivities are "
     "scaled so that a plane wave has this velocity. With `eikonal`, it is the speed of the wave "
     "front, and is 0.6 m/s by default.",
     .needs = NEEDS_PROPAGATION},
    {VELOCITY("velocity_across", AXIS_ACROSS),
     "The conduction velocity across the fibres, within the sheets. With `eikonal`, the default "
     "follows from `velocity_along` and the ratio of the conductivities.",
     .needs = NEEDS_PROPAGATION},
    {VELOCITY("velocity_normal", AXIS_NORMAL),
     "The conduction velocity normal to the sheets. By default it equals `velocity_across`, unless "
     "a conductivity is given for this direction.",
     .needs = NEEDS_PROPAGATION},
    {0},
};

static Status fill_axes(const CaseReader *reader, const char *name, Field sigma[AXES]) {
    const char *along = arena_format(reader->arena, "%s_along", name);
    const char *across = arena_format(reader->arena, "%s_across", name);
    if (reader_has(reader, name))
        sigma[AXIS_ACROSS] = sigma[AXIS_ALONG];
    if (!sigma[AXIS_ALONG].given || !sigma[AXIS_ACROSS].given)
        return REFUSE(reader->report, reader->section->origin,
                      "[heart] lacks the key '%s'; give %s alone, or both %s and %s",
                      sigma[AXIS_ALONG].given    ? across
                      : sigma[AXIS_ACROSS].given ? along
                                                 : name,
                      name, along, across);
    if (!sigma[AXIS_NORMAL].given)
        sigma[AXIS_NORMAL] = sigma[AXIS_ACROSS];
    return STATUS_OK;
}

static double constant_conductivity(const HeartSettings *heart, Axis axis) {
    const Field *i = &heart->sigma_i[axis], *e = &heart->sigma_e[axis];
    return i->formula || e->formula ? NAN : monodomain_conductivity(i->factor, e->factor);
}

// The speed of a wave front is proportional to the square root of the conductivity.
static Status fill_eikonal_velocities(const CaseReader *reader, HeartSettings *heart) {
    double usual[AXES];
    velocities_or_usual(heart->velocity, usual);
    heart->velocity[AXIS_ALONG] = usual[AXIS_ALONG];
    for (Axis axis = AXIS_ACROSS; axis < AXES; axis++) {
        const bool alike = heart->sigma_i[axis].name == heart->sigma_i[axis - 1].name &&
                           heart->sigma_e[axis].name == heart->sigma_e[axis - 1].name;
        const double ratio =
            alike ? 1 : constant_conductivity(heart, axis) / constant_conductivity(heart, axis - 1);
        if (heart->velocity[axis] == 0)
            heart->velocity[axis] = heart->velocity[axis - 1] * sqrt(ratio);
        if (!isfinite(heart->velocity[axis]))
            return REFUSE(reader->report, reader->section->origin,
                          "the conductivities vary, so no velocity follows from them; add "
                          "heart.velocity_%s",
                          axis == AXIS_ACROSS ? "across" : "normal");
    }
    return STATUS_OK;
}

static Status close_heart(CaseReader *reader, void *target) {
    HeartSettings *heart = &((Case *)target)->heart;
    heart->origin = reader->section->origin;
    TRY(fill_axes(reader, "sigma_i", heart->sigma_i));
    TRY(fill_axes(reader, "sigma_e", heart->sigma_e));
    if (heart->model == HEART_EIKONAL)
        return fill_eikonal_velocities(reader, heart);
    if (heart->velocity[AXIS_NORMAL] == 0 && !reader_has(reader, "sigma_i_normal") &&
        !reader_has(reader, "sigma_e_normal"))
        heart->velocity[AXIS_NORMAL] = heart->velocity[AXIS_ACROSS];
    return STATUS_OK;
}

const Section section_heart = {
    .kind = "heart",
    .presence = SECTION_REQUIRED,
    .help = "Describes the heart muscle, and chooses the equations that are solved in it.",
    .keys = heart_keys,
    .close = close_heart,
};

static const Key torso_keys[] = {
    {NAMES("regions", TorsoTissueOptions, regions),
     "The regions of the mesh that consist of this tissue.", .required = true},
    {FIELD("sigma", TorsoTissueOptions, sigma, CONDUCTIVITY, POSITIVE, VARIES_SPACE),
     "The conductivity, which is the same in all directions.", .required = true},
    {0},
};

static void *open_torso(CaseReader *reader) {
    TorsoTissueOptions *torso = APPEND(reader, reader->parsed->torsos, reader->parsed->torso_count);
    torso->name = reader->section->name;
    return torso;
}

// This compares the spellings. A region that is listed once by its name and once by its tag is
// found when the mesh is read.
static Status close_torso(CaseReader *reader, void *target) {
    const NameList own = ((const TorsoTissueOptions *)target)->regions;
    const NameList heart = reader->parsed->heart.regions;
    for (int i = 0; i < own.count; i++)
        for (int j = 0; j < heart.count; j++)
            if (strcmp(own.names[i], heart.names[j]) == 0)
                return REFUSE(reader->report, own.origin,
                              "the region '%s' is in both [heart] and [%s]; keep it in one",
                              own.names[i], reader->section->title);
    return STATUS_OK;
}

const Section section_torso = {
    .kind = "torso",
    .presence = SECTION_NAMED,
    .help = "Describes a passive conductor around the heart, such as the lungs or the blood in the "
            "cavities. If two of these sections list the same region, the later one applies. A "
            "case with none of them simulates an isolated heart.",
    .keys = torso_keys,
    .open = open_torso,
    .close = close_torso,
};

static const Key stimulus_keys[] = {
    {FIELD("where", StimulusOptions, where, NONE, ANY, VARIES_IN_HEART),
     "A formula that is true at the points to stimulate.", .required = true},
    {FIELD("start", StimulusOptions, start, TIME, NOT_NEGATIVE, VARIES_IN_HEART),
     "The time at which the first pulse begins.", "0 ms"},
    {NUMBER("duration", StimulusOptions, duration, TIME, POSITIVE), "The duration of each pulse.",
     .required = true, .needs = NEEDS_CELLS},
    {FIELD("strength", StimulusOptions, strength, CURRENT_PER_VOLUME, ANY, VARIES_IN_HEART),
     "The current per volume of tissue. A positive current depolarises the cells.",
     .required = true, .needs = NEEDS_CELLS},
    {NUMBER("period", StimulusOptions, period, TIME, POSITIVE),
     "The time from the start of one pulse to the start of the next. By default there is a single "
     "pulse."},
    {COUNT("count", StimulusOptions, count, 1, 1000000000),
     "The number of pulses. By default, pulses with a `period` repeat until the run ends."},
    {0},
};

static void *open_stimulus(CaseReader *reader) {
    Case *parsed = reader->parsed;
    StimulusOptions *stimulus = APPEND(reader, parsed->stimuli, parsed->stimulus_count);
    *stimulus = (StimulusOptions){.name = reader->section->name, .origin = reader->section->origin};
    return stimulus;
}

static Status close_stimulus(CaseReader *reader, void *target) {
    StimulusOptions *stimulus = target;
    return reader_pacing(reader, stimulus->duration, stimulus->period, &stimulus->count);
}

const Section section_stimulus = {
    .kind = "stimulus",
    .presence = SECTION_NAMED,
    .help = "Applies pulses of current through the cell membrane, each from `start` to `start + "
            "duration`. Each pulse delivers its whole charge, whatever the time step. Where "
            "stimuli overlap, their currents add up, also with the current of "
            "`[conduction]`. In an `eikonal` heart, a pulse activates the tissue that is not "
            "refractory, so the earliest one acts.",
    .keys = stimulus_keys,
    .open = open_stimulus,
    .close = close_stimulus,
    .needs = NEEDS_PROPAGATION,
};
