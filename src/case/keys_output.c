// [time], [leads], [probes] and [output].
#include "base/text.h"
#include "case/reader.h"

#include <string.h>

static const double most_steps = 1e12;

// Converts a time to a number of steps, with a warning if it must be rounded.
static GlobalIndex whole_steps(const CaseReader *reader, const char *key, double time,
                               double (*rounding)(double)) {
    const double step = reader->parsed->step, exact = fmin(time / step, most_steps);
    if (time == 0 || (exact > 0.5 && fabs(exact - rint(exact)) <= 1e-6 + 1e-12 * exact))
        return (GlobalIndex)rint(exact);
    const double steps = fmax(rounding(exact), 1);
    report_warning(reader->report, reader_origin(reader, key),
                   "%s.%s is no whole number of steps of %g ms, so it is taken as %.10g ms",
                   reader->section->title, key, step, steps * step);
    return (GlobalIndex)steps;
}

typedef struct {
    double step, end;
} TimeKeys;

static const Key time_keys[] = {
    {NUMBER("step", TimeKeys, step, TIME, POSITIVE), "The time step.", .required = true},
    {NUMBER("end", TimeKeys, end, TIME, NOT_NEGATIVE),
     "The time at which the run ends. It is rounded up to a whole number of steps. With 0, only "
     "the initial potentials are computed.",
     .required = true},
    {0},
};

static void *open_time(CaseReader *reader) {
    return NEW(reader->arena, TimeKeys, 1);
}

static Status close_time(CaseReader *reader, void *target) {
    const TimeKeys *times = target;
    if (times->end / times->step > most_steps)
        return REFUSE(reader->report, reader_origin(reader, "end"),
                      "the run would take over %g steps; check the units of time.step and time.end",
                      most_steps);
    reader->parsed->step = times->step;
    reader->parsed->step_count = whole_steps(reader, "end", times->end, ceil);
    return STATUS_OK;
}

const Section section_time = {
    .kind = "time",
    .presence = SECTION_REQUIRED,
    .help = "Sets the time step and the length of the run, which starts at t = 0.",
    .keys = time_keys,
    .open = open_time,
    .close = close_time,
};

static const Key lead_keys[] = {
    {NAMES("system", Case, leads.systems),
     "The lead systems to record. Each is the name of a built-in system, or the path of a CSV file "
     "that defines your own.",
     "standard12"},
    {PATH("electrodes", Case, leads.electrodes),
     "A CSV file with the positions of the electrodes, in the columns `name,x,y,z`. The built-in "
     "`thorax` has its own electrodes."},
    {PATH("lead_field_file", Case, leads.lead_field_file),
     "A file in which the lead fields are kept, so that later runs need not compute them again.",
     .needs = NEEDS_LEAD_FIELDS},
    {0},
};

static Status close_leads(CaseReader *reader, void *target) {
    Case *parsed = target;
    LeadSettings *leads = &parsed->leads;
    leads->wanted =
        reader->section_given ||
        (parsed->mesh.model && text_same(parsed->mesh.model, "thorax") && parsed->torso_count > 0);
    leads->origin = reader->section->origin;
    leads->electrodes_origin = reader_origin(reader, "electrodes");
    if (leads->wanted && parsed->torso_count == 0)
        return REFUSE(reader->report, leads->origin,
                      "leads need a torso to lie on; add a [torso.NAME], or record the isolated "
                      "heart with [probes] in place of [leads]");
    for (int i = 0; i < leads->systems.count; i++) {
        const char *name = leads->systems.names[i];
        leads->systems.names[i] = strpbrk(name, "./")
                                      ? ini_path(&reader->ini, leads->systems.origin, name)
                                      : text_lower(arena_format(reader->arena, "%s", name));
    }
    return STATUS_OK;
}

const Section section_leads = {
    .kind = "leads",
    .presence = SECTION_WITH_DEFAULTS,
    .help = "Chooses the leads of the ECG. An ECG is recorded if the case has this section, or if "
            "it has a torso in the built-in `thorax`.",
    .keys = lead_keys,
    .close = close_leads,
    .needs = NEEDS_LEADS,
};

static Status read_probe(CaseReader *reader, const IniEntry *entry, void *target) {
    Case *parsed = target;
    ProbeOptions *probe = APPEND(reader, parsed->probes, parsed->probe_count);
    probe->name = entry->key;
    return reader_take(reader, &(Key){POINT(entry->key, ProbeOptions, point)}, entry, probe);
}

const Section section_probes = {
    .kind = "probes",
    .presence = SECTION_OPTIONAL,
    .help =
        "Records the potentials at points, each given as `NAME = x, y, z` with as many coordinates "
        "as the mesh has. The values are interpolated there and written to `probes.csv`.",
    .read_any = read_probe,
    .needs = NEEDS_SINGLE_RUN,
};

typedef struct {
    OutputSettings settings;
    double ecg_interval, field_interval, checkpoint_interval;
} OutputKeys;

static const Key output_keys[] = {
    {PATH("directory", OutputKeys, settings.directory),
     "The folder for the results. By default, the results of `some/case.ini` go to `case.out` in "
     "the current folder."},
    {NUMBER("ecg_interval", OutputKeys, ecg_interval, TIME, POSITIVE),
     "The time between samples of the leads and the probes. By default every step is sampled.",
     .needs = NEEDS_TRACES},
    {NUMBER("field_interval", OutputKeys, field_interval, TIME, NOT_NEGATIVE),
     "The time between the snapshots of the potentials in `fields.exo`. With 0, that file is not "
     "written.",
     "0", .needs = NEEDS_SINGLE_RUN},
    {NUMBER("checkpoint_interval", OutputKeys, checkpoint_interval, TIME, NOT_NEGATIVE),
     "The simulated time between checkpoints, from which `--resume` continues. With 0, a "
     "checkpoint is written only if a signal stops the run.",
     "0", .needs = NEEDS_SINGLE_RUN},
    {SWITCH("wfdb", OutputKeys, settings.wfdb),
     "Whether the ECG is also written as a WFDB record, the format of PhysioNet.", "false",
     .needs = NEEDS_LEADS},
    {SWITCH("profile", OutputKeys, settings.profile),
     "Whether the final potentials along a 1D mesh are also written and drawn.", "false",
     .needs = NEEDS_SINGLE_RUN},
    {0},
};

static void *open_output(CaseReader *reader) {
    return NEW(reader->arena, OutputKeys, 1);
}

static Status close_output(CaseReader *reader, void *target) {
    const OutputKeys *given = target;
    OutputSettings *output = &reader->parsed->output;
    *output = given->settings;
    if (!output->directory)
        output->directory =
            arena_format(reader->arena, "%s.out", path_stem(reader->arena, reader->parsed->path));
    output->ecg_every = given->ecg_interval > 0
                            ? whole_steps(reader, "ecg_interval", given->ecg_interval, rint)
                            : 1;
    output->field_every = whole_steps(reader, "field_interval", given->field_interval, rint);
    output->checkpoint_every =
        whole_steps(reader, "checkpoint_interval", given->checkpoint_interval, rint);
    return STATUS_OK;
}

const Section section_output = {
    .kind = "output",
    .presence = SECTION_WITH_DEFAULTS,
    .help = "Chooses which results are written, and where. Each interval is rounded to a whole "
            "number of steps.",
    .keys = output_keys,
    .open = open_output,
    .close = close_output,
};
