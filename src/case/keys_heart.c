// [heart], [torso.NAME] and [stimulus.NAME].
#include "case/keys.h"

#include <string.h>

const char *without_cells(const Case *parsed) {
    return parsed->heart.model == HEART_EIKONAL ? "with heart.model = eikonal"
                                                : without_propagation(parsed);
}

const char *without_propagation(const Case *parsed) {
    return parsed->heart.model == HEART_PRESCRIBED ? "with heart.model = prescribed" : NULL;
}

const char *without_torso(const Case *parsed) {
    return parsed->torso_count == 0 ? "without a torso" : NULL;
}

#define SIGMA(key, member) FIELD(key, Case, heart.member, CONDUCTIVITY, POSITIVE, VARIES_IN_HEART)
#define VELOCITY(key, axis) NUMBER(key, Case, heart.velocity[axis], VELOCITY, POSITIVE)

static const Key heart_keys[] = {
    {NAMES("regions", Case, heart.regions), "the regions of the mesh that are heart muscle",
     .required = true},
    {CHOICE("model", Case, heart.model, "bidomain", "monodomain", "eikonal", "prescribed"),
     "what gives V_m: diffusion and cells, activation times, or a map in a file", "bidomain"},
    {NUMBER("surface_to_volume", Case, heart.surface_to_volume, PER_LENGTH, POSITIVE),
     "the membrane's area in a volume of tissue, A_m", .required = true, .idle = without_cells},
    {NUMBER("capacitance", Case, heart.capacitance, CAPACITANCE, POSITIVE),
     "the membrane's capacitance, C_m", .required = true, .idle = without_cells},
    {SIGMA("sigma_i", sigma_i[AXIS_ALONG]),
     "the intracellular conductivity, alike in all directions",
     .rivals = WORDS("sigma_i_along", "sigma_i_across", "sigma_i_normal")},
    {SIGMA("sigma_i_along", sigma_i[AXIS_ALONG]), "in its place: along the fibres"},
    {SIGMA("sigma_i_across", sigma_i[AXIS_ACROSS]), "across the fibres, within the sheets"},
    {SIGMA("sigma_i_normal", sigma_i[AXIS_NORMAL]),
     "normal to the sheets; as across if it is not given"},
    {SIGMA("sigma_e", sigma_e[AXIS_ALONG]),
     "the extracellular conductivity, alike in all directions",
     .rivals = WORDS("sigma_e_along", "sigma_e_across", "sigma_e_normal")},
    {SIGMA("sigma_e_along", sigma_e[AXIS_ALONG]), "in its place: along the fibres"},
    {SIGMA("sigma_e_across", sigma_e[AXIS_ACROSS]), "across the fibres, within the sheets"},
    {SIGMA("sigma_e_normal", sigma_e[AXIS_NORMAL]),
     "normal to the sheets; as across if it is not given"},
    {VELOCITY("velocity_along", AXIS_ALONG),
     "the conduction velocity along the fibres, which the conductivities are scaled to reach; with "
     "`eikonal` it is the wave's speed, 0.6 m/s if it is not given",
     .idle = without_propagation},
    {VELOCITY("velocity_across", AXIS_ACROSS),
     "the same across the fibres; with `eikonal`, if it is not given, it follows from the ratio of "
     "the conductivities",
     .idle = without_propagation},
    {VELOCITY("velocity_normal", AXIS_NORMAL),
     "the same normal to the sheets; as across, unless the conductivities differ",
     .idle = without_propagation},
    {0},
};

static Status fill_axes(const Reader *reader, const char *name, Field sigma[AXES]) {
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

static double harmonic_mean(const HeartSettings *heart, Axis axis) {
    const Field *i = &heart->sigma_i[axis], *e = &heart->sigma_e[axis];
    return i->formula || e->formula ? NAN : i->factor * e->factor / (i->factor + e->factor);
}

// A front's speed goes with the root of the conductivity.
static Status fill_eikonal_velocities(const Reader *reader, HeartSettings *heart) {
    const double usual = 0.06; // cm/ms
    if (heart->velocity[AXIS_ALONG] == 0)
        heart->velocity[AXIS_ALONG] = usual;
    for (Axis axis = AXIS_ACROSS; axis < AXES; axis++) {
        const bool alike = heart->sigma_i[axis].name == heart->sigma_i[axis - 1].name &&
                           heart->sigma_e[axis].name == heart->sigma_e[axis - 1].name;
        const double ratio =
            alike ? 1 : harmonic_mean(heart, axis) / harmonic_mean(heart, axis - 1);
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

static Status close_heart(Reader *reader, void *target) {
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
    .help = "The heart muscle and its equations.",
    .keys = heart_keys,
    .close = close_heart,
};

static const Key torso_keys[] = {
    {NAMES("regions", TorsoTissueOptions, regions),
     "the regions of the mesh that are of this tissue", .required = true},
    {FIELD("sigma", TorsoTissueOptions, sigma, CONDUCTIVITY, POSITIVE, VARIES_SPACE),
     "the conductivity", .required = true},
    {0},
};

static void *open_torso(Reader *reader) {
    TorsoTissueOptions *torso = APPEND(reader, reader->parsed->torsos, reader->parsed->torso_count);
    torso->name = reader->section->name;
    return torso;
}

// Only the mesh shows that a name and a tag are one region; that is checked when it is read.
static Status close_torso(Reader *reader, void *target) {
    const Names own = ((const TorsoTissueOptions *)target)->regions;
    const Names heart = reader->parsed->heart.regions;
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
    .help =
        "A tissue that only conducts, the blood in the cavities included. With no such section the "
        "heart is isolated.",
    .keys = torso_keys,
    .open = open_torso,
    .close = close_torso,
};

static const Key stimulus_keys[] = {
    {FIELD("where", StimulusOptions, where, NONE, ANY, VARIES_IN_HEART),
     "a formula that is true at the nodes to stimulate", .required = true},
    {FIELD("start", StimulusOptions, start, TIME, NOT_NEGATIVE, VARIES_IN_HEART),
     "when the first pulse begins", "0 ms"},
    {NUMBER("duration", StimulusOptions, duration, TIME, POSITIVE), "how long a pulse lasts",
     .required = true, .idle = without_cells},
    {FIELD("strength", StimulusOptions, strength, CURRENT_PER_VOLUME, ANY, VARIES_IN_HEART),
     "the current in a volume of tissue; a positive one depolarises", .required = true,
     .idle = without_cells},
    {NUMBER("period", StimulusOptions, period, TIME, POSITIVE),
     "the time from one pulse to the next"},
    {COUNT("count", StimulusOptions, count, 1, 1000000000),
     "the number of pulses; without it, a `period` goes on to the end"},
    {0},
};

static void *open_stimulus(Reader *reader) {
    Case *parsed = reader->parsed;
    StimulusOptions *stimulus = APPEND(reader, parsed->stimuli, parsed->stimulus_count);
    *stimulus = (StimulusOptions){.name = reader->section->name, .origin = reader->section->origin};
    return stimulus;
}

static Status close_stimulus(Reader *reader, void *target) {
    StimulusOptions *stimulus = target;
    return reader_pacing(reader, stimulus->duration, stimulus->period, &stimulus->count);
}

const Section section_stimulus = {
    .kind = "stimulus",
    .presence = SECTION_NAMED,
    .help =
        "A current through the membrane. Each pulse delivers its whole charge, whatever the step.",
    .keys = stimulus_keys,
    .open = open_stimulus,
    .close = close_stimulus,
    .idle = without_propagation,
};
