// [anatomy], [fibres], [tissue.NAME], [conduction], [root.NAME] and [activation].
#include "case/reader.h"

#include <string.h>

static bool is_thorax(const Case *parsed) {
    return parsed->mesh.model && strcmp(parsed->mesh.model, "thorax") == 0;
}

static const Key anatomy_keys[] = {
    {NAMES("lv_endo", SurfaceOptions, lv_endo),
     "The endocardium of the left ventricle, or of the only ventricle.", .required = true},
    {NAMES("rv_endo", SurfaceOptions, rv_endo), "The endocardium of the right ventricle."},
    {NAMES("epi", SurfaceOptions, epi), "The epicardium.", .required = true},
    {NAMES("base", SurfaceOptions, base),
     "The plane at which the ventricles are cut off, if the mesh has one."},
    {0},
};

// The surfaces of the built-in thorax have the same names as these keys.
static void *open_anatomy(CaseReader *reader) {
    SurfaceOptions *anatomy = &reader->parsed->anatomy;
    anatomy->given = reader->scope.has_anatomy = reader->section_given || is_thorax(reader->parsed);
    anatomy->origin = reader->section_given ? reader->section->origin : reader->parsed->mesh.origin;
    for (const Key *key = anatomy_keys; key->name && is_thorax(reader->parsed); key++)
        if (!reader_has(reader, key->name))
            PUSH(reader->arena, reader->section->entries, reader->section->entry_count,
                 ((IniEntry){.key = key->name, .value = key->name, .origin = anatomy->origin}));
    return anatomy;
}

const Section section_anatomy = {
    .kind = "anatomy",
    .presence = SECTION_WITH_DEFAULTS,
    .help = "Names the surfaces of the heart in the mesh. The coordinates `depth`, `height` and "
            "`side` are computed from them. The built-in `thorax` does not need this section.",
    .keys = anatomy_keys,
    .open = open_anatomy,
};

#define ANGLE(key, member) NUMBER(key, Case, fibres.member, ANGLE, ANY)

static const Key fibre_keys[] = {
    {DIRECTION("direction", Case, fibres.direction),
     "The direction of the fibres, as a vector of any length.", "1, 0, 0",
     .needs = NEEDS_FIBRE_DIRECTION, .excludes = WORDS("rule", "file")},
    {DIRECTION("sheet", Case, fibres.sheet),
     "A second direction that lies within the sheets, for orthotropic conductivities.",
     .needs = NEEDS_FIBRE_DIRECTION},
    {CHOICE("rule", Case, fibres.rule, fibre_rule_names),
     "A rule that computes the fibres from the shape of the ventricles. `ldrb` is the "
     "Laplace-Dirichlet rule-based method of Bayer et al. (2012), and needs `[anatomy]`.",
     .excludes = WORDS("file")},
    {ANGLE("helix_endo", helix_endo), "The helix angle of the fibres at the endocardium.", "60 deg",
     .needs = NEEDS_FIBRE_RULE},
    {ANGLE("helix_epi", helix_epi), "The helix angle of the fibres at the epicardium.", "-60 deg",
     .needs = NEEDS_FIBRE_RULE},
    {ANGLE("sheet_endo", sheet_endo), "The angle of the sheets at the endocardium.", "-65 deg",
     .needs = NEEDS_FIBRE_RULE},
    {ANGLE("sheet_epi", sheet_epi), "The angle of the sheets at the epicardium.", "25 deg",
     .needs = NEEDS_FIBRE_RULE},
    {PATH("file", Case, mesh.fibre_file),
     "A file that gives the fibre direction in each element of the mesh."},
    {0},
};

static Status require_anatomy(const CaseReader *reader, InputLocation origin, const char *what) {
    if (reader->parsed->anatomy.given)
        return STATUS_OK;
    return REFUSE(reader->report, origin, "%s needs the heart's surfaces; name them in [anatomy]",
                  what);
}

static bool is_anisotropic(const Field sigma[AXES]) {
    for (Axis axis = AXIS_ACROSS; axis < AXES; axis++)
        if (sigma[axis].formula != sigma[AXIS_ALONG].formula ||
            sigma[axis].factor != sigma[AXIS_ALONG].factor)
            return true;
    return false;
}

static Status close_fibres(CaseReader *reader, void *target) {
    Case *parsed = target;
    parsed->fibres.origin = reader->section->origin;
    parsed->mesh.fibre_origin = reader_origin(reader, "file");
    if (parsed->fibres.rule == FIBRE_RULE_LDRB)
        TRY(require_anatomy(reader, reader_origin(reader, "rule"), "fibres.rule = ldrb"));
    if (!reader_has(reader, "direction") && case_meets(parsed, NEEDS_FIBRE_DIRECTION) &&
        (is_anisotropic(parsed->heart.sigma_i) || is_anisotropic(parsed->heart.sigma_e)))
        report_warning(reader->report, parsed->heart.origin,
                       "the conductivities are anisotropic, but no fibres are given, so they run "
                       "along x; add [fibres]");
    return STATUS_OK;
}

const Section section_fibres = {
    .kind = "fibres",
    .presence = SECTION_WITH_DEFAULTS,
    .help = "Sets the directions of the muscle fibres and their sheets. Give one of `direction`, "
            "`rule` and `file`.",
    .keys = fibre_keys,
    .close = close_fibres,
};

static const Key tissue_keys[] = {
    {CHOICE("kind", LesionOptions, kind, lesion_kind_names),
     "The kind of disease. A scar cannot be excited. Ischaemic tissue has a higher resting "
     "potential, conducts more slowly and repolarises sooner.",
     .required = true},
    {FIELD("where", LesionOptions, where, NONE, ANY, VARIES_IN_HEART),
     "A formula that is true inside the diseased tissue."},
    {NAMES("regions", LesionOptions, regions),
     "The regions of the mesh that are diseased. If `where` is also given, an element must satisfy "
     "both."},
    {FIELD("severity", LesionOptions, severity, NONE, FRACTION, VARIES_IN_HEART),
     "The severity of the ischaemia, from 0 (healthy) to 1 (severe).", "1",
     .needs = NEEDS_ISCHAEMIA},
    {0},
};

static void *open_tissue(CaseReader *reader) {
    LesionOptions *tissue = APPEND(reader, reader->parsed->tissues, reader->parsed->tissue_count);
    *tissue = (LesionOptions){.name = reader->section->name, .origin = reader->section->origin};
    return tissue;
}

static Status close_tissue(CaseReader *reader, void *target) {
    (void)target;
    return reader_require_any(reader, WORDS("where", "regions"));
}

const Section section_tissue = {
    .kind = "tissue",
    .presence = SECTION_NAMED,
    .help = "Marks a part of the heart as scarred or ischaemic. Where two of these sections "
            "overlap, the later one applies.",
    .keys = tissue_keys,
    .open = open_tissue,
    .close = close_tissue,
};

static const Key conduction_keys[] = {
    {CHOICE("block", Case, conduction.block, bundle_block_names),
     "The bundle branch that is blocked. The roots in its ventricle do not fire.", "none"},
    {NUMBER("start", Case, conduction.start, TIME, NOT_NEGATIVE),
     "The time at which the impulse reaches the ventricles. The delays of the roots count from it.",
     "0 ms"},
    {NUMBER("layer_velocity", Case, conduction.layer_velocity, VELOCITY, POSITIVE),
     "The conduction velocity in the fast endocardial layer.", "1.1 m/s", .alias = "velocity"},
    {NUMBER("blocked_layer_velocity", Case, conduction.blocked_layer_velocity, VELOCITY,
            NOT_NEGATIVE),
     "The conduction velocity in the fast layer of a blocked ventricle, which the wave front "
     "reaches through the septum. With 0, only the muscle conducts there.",
     "0.9 m/s", .needs = NEEDS_BLOCK_AND_VELOCITIES, .alias = "reentry_velocity"},
    {NUMBER("extent", Case, conduction.extent, NONE, FRACTION),
     "The `height` up to which the fast layer covers the endocardium, from 0 at the apex to 1 at "
     "the base.",
     "1"},
    {NUMBER("thickness", Case, conduction.thickness, LENGTH, NOT_NEGATIVE),
     "The thickness of the muscle beneath the fast layer that receives a stimulus current when the "
     "impulse arrives.",
     "2.5 mm", .needs = NEEDS_CELLS},
    {NUMBER("duration", Case, conduction.duration, TIME, POSITIVE),
     "The duration of the stimulus current beneath the fast layer.", "2 ms", .needs = NEEDS_CELLS},
    {NUMBER("strength", Case, conduction.strength, CURRENT_PER_VOLUME, POSITIVE),
     "The stimulus current beneath the fast layer, per volume of tissue. By default it raises V_m "
     "by half the amplitude of the action potential.",
     .needs = NEEDS_CELLS},
    {NUMBER("period", Case, conduction.period, TIME, POSITIVE),
     "The time from one beat to the next. By default there is a single beat."},
    {COUNT("count", Case, conduction.count, 1, 1000000000),
     "The number of beats. By default, beats with a `period` repeat until the run ends."},
    {0},
};

static Status close_conduction(CaseReader *reader, void *target) {
    ConductionOptions *conduction = &((Case *)target)->conduction;
    conduction->given = reader->section_given && case_meets(reader->parsed, NEEDS_PROPAGATION);
    conduction->origin = reader->section->origin;
    if (conduction->given)
        TRY(require_anatomy(reader, conduction->origin, "[conduction]"));
    return reader_pacing(reader, conduction->duration, conduction->period, &conduction->count);
}

const Section section_conduction = {
    .kind = "conduction",
    .presence = SECTION_OPTIONAL,
    .help = "Starts each beat through a model of the His-Purkinje system. The impulse reaches the "
            "endocardium at a few sites, called roots, and spreads from them through a thin, "
            "fast-conducting layer. This section needs `[anatomy]`.",
    .keys = conduction_keys,
    .close = close_conduction,
    .needs = NEEDS_PROPAGATION,
};

static const Key root_keys[] = {
    {CHOICE("wall", RootOptions, wall, endocardial_wall_names),
     "The endocardial surface on which the root lies: that of the left ventricle, or the septal or "
     "free wall of the right one.",
     .required = true},
    {NUMBER("height", RootOptions, height, NONE, FRACTION),
     "The height of the root, from 0 at the tip of its cavity to 1 at the base.", .required = true},
    {NUMBER("angle", RootOptions, angle, ANGLE, ANY),
     "The angle of the root around the long axis of the left ventricle. It is 0 at the septum, 90 "
     "at the anterior wall, 180 at the lateral wall and -90 at the inferior wall.",
     .required = true},
    {NUMBER("delay", RootOptions, delay, TIME, NOT_NEGATIVE),
     "The time from `conduction.start` until the root fires.", "0 ms"},
    {0},
};

static void *open_root(CaseReader *reader) {
    ConductionOptions *conduction = &reader->parsed->conduction;
    RootOptions *root = APPEND(reader, conduction->roots, conduction->root_count);
    *root = (RootOptions){.name = reader->section->name, .origin = reader->section->origin};
    return root;
}

const Section section_root = {
    .kind = "root",
    .presence = SECTION_NAMED,
    .help = "Places a root, which is a site where a bundle branch reaches the endocardium. If a "
            "case has any of these sections, they replace all of the built-in roots. Every root "
            "fires, and each point is activated by the wave front that reaches it first.",
    .keys = root_keys,
    .open = open_root,
    .needs = NEEDS_CONDUCTION,
};

static const Key activation_keys[] = {
    {PATH("file", Case, activation.file),
     "A CSV file of depolarisation and repolarisation times, with the columns "
     "`x,y,z,dep_ms,rep_ms`. Each node takes the times of the nearest row.",
     .needs = NEEDS_PRESCRIBED},
    {NUMBER("v_min", Case, activation.v_min, VOLTAGE, ANY), "The resting potential.", "-85 mV"},
    {NUMBER("v_max", Case, activation.v_max, VOLTAGE, ANY), "The potential during the plateau.",
     "15 mV"},
    {NUMBER("upstroke", Case, activation.upstroke, TIME, POSITIVE),
     "The time constant of depolarisation.", "1.5 ms"},
    {NUMBER("downstroke", Case, activation.downstroke, TIME, POSITIVE),
     "The time constant of repolarisation.", "30 ms"},
    {FIELD("apd", Case, activation.apd, TIME, POSITIVE, VARIES_IN_HEART),
     "The action potential duration, from depolarisation to repolarisation. If `file` has the "
     "column `rep_ms`, that is used instead.",
     "270 ms", .alias = "duration"},
    {0},
};

static Status close_activation(CaseReader *reader, void *target) {
    Case *parsed = target;
    ActivationOptions *activation = &parsed->activation;
    activation->origin = reader_origin(reader, "file");
    if (parsed->heart.model == HEART_PRESCRIBED && !activation->file)
        return REFUSE(reader->report, case_origin(parsed, "heart", "model"),
                      "heart.model = prescribed needs a map of times; add the key 'file' to "
                      "[activation]");
    if (activation->v_max <= activation->v_min)
        return REFUSE(reader->report, reader_origin(reader, "v_max"),
                      "activation.v_max is not above v_min; raise it");
    return STATUS_OK;
}

const Section section_activation = {
    .kind = "activation",
    .presence = SECTION_WITH_DEFAULTS,
    .help = "Sets the shape of the action potential in `eikonal` and `prescribed` hearts. At a "
            "point that depolarises at the time dep and repolarises at the time rep, V_m = v_min + "
            "(v_max - v_min) s((t - dep) / upstroke) s((rep - t) / downstroke), where s is the "
            "logistic function.",
    .keys = activation_keys,
    .close = close_activation,
    .needs = NEEDS_ACTIVATION_TIMES,
};
