// [anatomy], [fibres], [tissue.NAME], [conduction], [root.NAME] and [activation].
#include "case/keys.h"

#include <string.h>

static bool is_thorax(const Case *parsed) {
    return parsed->mesh.model && strcmp(parsed->mesh.model, "thorax") == 0;
}

static const Key anatomy_keys[] = {
    {NAMES("lv_endo", SurfaceOptions, lv_endo),
     "the left ventricle's endocardium, or that of the only one", .required = true},
    {NAMES("rv_endo", SurfaceOptions, rv_endo), "the right ventricle's endocardium"},
    {NAMES("epi", SurfaceOptions, epi), "the epicardium", .required = true},
    {NAMES("base", SurfaceOptions, base),
     "the plane at which the ventricles are cut, if the mesh has one"},
    {0},
};

// The thorax names its surfaces as the keys are named.
static void *open_anatomy(Reader *reader) {
    SurfaceOptions *anatomy = &reader->parsed->anatomy;
    anatomy->given = reader->scope.has_anatomy = reader->section_given || is_thorax(reader->parsed);
    anatomy->origin = reader->section_given ? reader->section->origin : reader->parsed->mesh.origin;
    for (const Key *key = anatomy_keys; key->name && is_thorax(reader->parsed); key++)
        if (!reader_has(reader, key->name))
            PUSH(reader->arena, reader->section->entries, reader->section->entry_count,
                 ((IniEntry){key->name, key->name, anatomy->origin, 0}));
    return anatomy;
}

const Section section_anatomy = {
    .kind = "anatomy",
    .presence = SECTION_STANDARD,
    .help =
        "The heart's surfaces in the mesh, from which `depth`, `height` and `side` are found. The "
        "model `thorax` needs no such section.",
    .keys = anatomy_keys,
    .open = open_anatomy,
};

static const char *without_rule(const Case *parsed) {
    return parsed->fibres.rule == FIBRE_RULE_NONE ? "without fibres.rule" : NULL;
}

static const char *without_direction(const Case *parsed) {
    return parsed->fibres.rule != FIBRE_RULE_NONE || parsed->mesh.fibre_file
               ? "with fibres from a rule or a file"
               : NULL;
}

#define ANGLE(key, member) NUMBER(key, Case, fibres.member, ANGLE, ANY)

static const Key fibre_keys[] = {
    {DIRECTION("direction", Case, fibres.direction), "the fibres' direction, of any length",
     "1, 0, 0", .idle = without_direction, .rivals = WORDS("rule", "file")},
    {DIRECTION("sheet", Case, fibres.sheet),
     "a direction within the sheets, for orthotropic conductivities", .idle = without_direction},
    {CHOICE("rule", Case, fibres.rule, "none", "ldrb"),
     "`ldrb` is the rule of Bayer et al. (2012); it needs `[anatomy]`", .rivals = WORDS("file")},
    {ANGLE("helix_endo", helix_endo), "the fibres' angle at the endocardium", "60 deg",
     .idle = without_rule},
    {ANGLE("helix_epi", helix_epi), "the fibres' angle at the epicardium", "-60 deg",
     .idle = without_rule},
    {ANGLE("sheet_endo", sheet_endo), "the sheets' angle at the endocardium", "-65 deg",
     .idle = without_rule},
    {ANGLE("sheet_epi", sheet_epi), "the sheets' angle at the epicardium", "25 deg",
     .idle = without_rule},
    {PATH("file", Case, mesh.fibre_file), "a file with the fibres of each element"},
    {0},
};

static Status require_anatomy(const Reader *reader, Origin origin, const char *what) {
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

static Status close_fibres(Reader *reader, void *target) {
    Case *parsed = target;
    parsed->fibres.origin = reader->section->origin;
    parsed->mesh.fibre_origin = reader_origin(reader, "file");
    if (parsed->fibres.rule == FIBRE_RULE_LDRB)
        TRY(require_anatomy(reader, reader_origin(reader, "rule"), "fibres.rule = ldrb"));
    if (!reader_has(reader, "direction") && !without_direction(parsed) &&
        (is_anisotropic(parsed->heart.sigma_i) || is_anisotropic(parsed->heart.sigma_e)))
        report_warning(reader->report, parsed->heart.origin,
                       "the conductivities are anisotropic, but no fibres are given, so they run "
                       "along x; add [fibres]");
    return STATUS_OK;
}

const Section section_fibres = {
    .kind = "fibres",
    .presence = SECTION_STANDARD,
    .help = "The muscle's axes: one `direction`, `rule` or `file`.",
    .keys = fibre_keys,
    .close = close_fibres,
};

static const Key tissue_keys[] = {
    {CHOICE("kind", LesionOptions, kind, "scar", "ischaemic"),
     "scar cannot be excited; ischaemic tissue rests higher and recovers sooner", .required = true},
    {FIELD("where", LesionOptions, where, NONE, ANY, VARIES_IN_HEART),
     "a formula that is true in this tissue"},
    {NAMES("regions", LesionOptions, regions),
     "the regions of the mesh that it fills; with `where`, both must be met"},
    {FIELD("severity", LesionOptions, severity, NONE, FRACTION, VARIES_IN_HEART),
     "of ischaemia, from healthy to severe", "1"},
    {0},
};

static void *open_tissue(Reader *reader) {
    LesionOptions *tissue = APPEND(reader, reader->parsed->tissues, reader->parsed->tissue_count);
    *tissue = (LesionOptions){.name = reader->section->name, .origin = reader->section->origin};
    return tissue;
}

static Status close_tissue(Reader *reader, void *target) {
    (void)target;
    return reader_require_any(reader, WORDS("where", "regions"));
}

const Section section_tissue = {
    .kind = "tissue",
    .presence = SECTION_NAMED,
    .help = "A diseased part of the heart.",
    .keys = tissue_keys,
    .open = open_tissue,
    .close = close_tissue,
};

static const char *without_block(const Case *parsed) {
    return parsed->conduction.block != BLOCK_NONE ? NULL : "unless a bundle is blocked";
}

static const Key conduction_keys[] = {
    {CHOICE("block", Case, conduction.block, "none", "left", "right"),
     "the bundle branch that does not conduct", "none"},
    {NUMBER("start", Case, conduction.start, TIME, NOT_NEGATIVE),
     "when the impulse reaches the first root", "0 ms"},
    {NUMBER("velocity", Case, conduction.velocity, VELOCITY, POSITIVE),
     "of the fast layer on the endocardium", "1.1 m/s"},
    {NUMBER("reentry_velocity", Case, conduction.reentry_velocity, VELOCITY, NOT_NEGATIVE),
     "of that layer on a blocked side, once the front has crossed the septum; with 0, or if the "
     "heart's velocities are not given, only the muscle conducts there",
     "0.9 m/s", .idle = without_block},
    {NUMBER("extent", Case, conduction.extent, NONE, FRACTION),
     "the `height` up to which the layer reaches", "1"},
    {NUMBER("thickness", Case, conduction.thickness, LENGTH, NOT_NEGATIVE),
     "of the muscle under the layer that the current fires", "2.5 mm", .idle = without_cells},
    {NUMBER("duration", Case, conduction.duration, TIME, POSITIVE), "of that current", "2 ms",
     .idle = without_cells},
    {NUMBER("strength", Case, conduction.strength, CURRENT_PER_VOLUME, POSITIVE),
     "of that current; if it is not given, it raises V_m by half an action potential",
     .idle = without_cells},
    {NUMBER("period", Case, conduction.period, TIME, POSITIVE),
     "the time from one beat to the next"},
    {COUNT("count", Case, conduction.count, 1, 1000000000),
     "the number of beats; without it, a `period` goes on to the end"},
    {0},
};

static Status close_conduction(Reader *reader, void *target) {
    ConductionOptions *conduction = &((Case *)target)->conduction;
    conduction->given = reader->section_given && !without_propagation(reader->parsed);
    conduction->origin = reader->section->origin;
    if (conduction->given)
        TRY(require_anatomy(reader, conduction->origin, "[conduction]"));
    return reader_pacing(reader, conduction->duration, conduction->period, &conduction->count);
}

const Section section_conduction = {
    .kind = "conduction",
    .presence = SECTION_OPTIONAL,
    .help = "The His-Purkinje system. It needs `[anatomy]`.",
    .keys = conduction_keys,
    .close = close_conduction,
    .idle = without_propagation,
};

static const Key root_keys[] = {
    {CHOICE("wall", RootOptions, wall, "left", "right_septal", "right_free"),
     "the endocardium that it lies on", .required = true},
    {NUMBER("height", RootOptions, height, NONE, FRACTION),
     "from 0 at the tip of that cavity to 1 at the base", .required = true},
    {NUMBER("angle", RootOptions, angle, ANGLE, ANY),
     "round the left ventricle's long axis: 0 at the septum, 90 anterior, 180 lateral, -90 "
     "inferior",
     .required = true},
    {NUMBER("delay", RootOptions, delay, TIME, NOT_NEGATIVE), "after `conduction.start`", "0 ms"},
    {0},
};

static void *open_root(Reader *reader) {
    ConductionOptions *conduction = &reader->parsed->conduction;
    RootOptions *root = APPEND(reader, conduction->roots, conduction->root_count);
    *root = (RootOptions){.name = reader->section->name, .origin = reader->section->origin};
    return root;
}

static const char *without_conduction(const Case *parsed) {
    return parsed->conduction.given ? NULL : "without [conduction]";
}

const Section section_root = {
    .kind = "root",
    .presence = SECTION_NAMED,
    .help = "A place where the bundle branches reach the endocardium. Any such section replaces "
            "all of the program's own roots.",
    .keys = root_keys,
    .open = open_root,
    .idle = without_conduction,
};

static const char *with_cells(const Case *parsed) {
    return without_cells(parsed) ? NULL : "unless heart.model is eikonal or prescribed";
}

static const char *unless_prescribed(const Case *parsed) {
    return without_propagation(parsed) ? NULL : "unless heart.model is prescribed";
}

static const Key activation_keys[] = {
    {PATH("file", Case, activation.file),
     "for `prescribed`, a CSV with the columns `x,y,z,dep_ms,rep_ms`; a node takes its nearest "
     "sample",
     .idle = unless_prescribed},
    {NUMBER("v_min", Case, activation.v_min, VOLTAGE, ANY), "the resting potential", "-85 mV"},
    {NUMBER("v_max", Case, activation.v_max, VOLTAGE, ANY), "the plateau's potential", "15 mV"},
    {NUMBER("upstroke", Case, activation.upstroke, TIME, POSITIVE),
     "the time scale of depolarisation", "1.5 ms"},
    {NUMBER("downstroke", Case, activation.downstroke, TIME, POSITIVE),
     "the time scale of repolarisation", "30 ms"},
    {FIELD("duration", Case, activation.duration, TIME, POSITIVE, VARIES_IN_HEART),
     "the time from depolarisation to repolarisation, unless a map has `rep_ms`", "270 ms"},
    {0},
};

static Status close_activation(Reader *reader, void *target) {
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
    .presence = SECTION_STANDARD,
    .help =
        "The action potential of `eikonal` and `prescribed` hearts: V = v_min + (v_max - v_min) "
        "s((t - dep) / upstroke) s((rep - t) / downstroke), where s is the logistic function.",
    .keys = activation_keys,
    .close = close_activation,
    .idle = with_cells,
};
