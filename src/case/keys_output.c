// [time], [leads], [probes] and [output].
#include "base/text.h"
#include "case/keys.h"

#include <string.h>

static const double most_steps = 1e12;

// A time in steps. One that is no whole number of them is rounded, with a warning.
static GlobalIndex whole_steps(const Reader *reader, const char *key, double time,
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
} Times;

static const Key time_keys[] = {
    {NUMBER("step", Times, step, TIME, POSITIVE), "the time step", .required = true},
    {NUMBER("end", Times, end, TIME, NOT_NEGATIVE),
     "when the run ends, rounded up to a step; 0 gives just the initial potentials",
     .required = true},
    {0},
};

static void *open_time(Reader *reader) {
    return NEW(reader->arena, Times, 1);
}

static Status close_time(Reader *reader, void *target) {
    const Times *times = target;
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
    .help = "A run starts at t = 0.",
    .keys = time_keys,
    .open = open_time,
    .close = close_time,
};

static const char *without_leads(const Case *parsed) {
    return parsed->leads.wanted ? NULL : "without leads";
}

static const char *without_lead_fields(const Case *parsed) {
    return parsed->scheme.coupling == COUPLING_LEAD_FIELD ? NULL
                                                          : "unless scheme.coupling is lead_field";
}

static const Key lead_keys[] = {
    {NAMES("system", Case, leads.systems),
     "lead systems of the program, or paths of CSV files with your own", "standard12"},
    {PATH("electrodes", Case, leads.electrodes),
     "a CSV with the columns `name,x,y,z`; the model `thorax` has its own"},
    {PATH("lead_field_file", Case, leads.lead_field_file),
     "where lead fields are kept from one run to the next", .idle = without_lead_fields},
    {0},
};

static Status close_leads(Reader *reader, void *target) {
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
                                      ? path_beside(reader->arena, parsed->path, name)
                                      : text_lower(arena_format(reader->arena, "%s", name));
    }
    return STATUS_OK;
}

const Section section_leads = {
    .kind = "leads",
    .presence = SECTION_STANDARD,
    .help = "The ECG. It is recorded if the case has this section, or a torso in one of the "
            "program's own "
            "geometries.",
    .keys = lead_keys,
    .close = close_leads,
    .idle = without_leads,
};

static Status read_probe(Reader *reader, const IniEntry *entry, void *target) {
    Case *parsed = target;
    ProbeOptions *probe = APPEND(reader, parsed->probes, parsed->probe_count);
    probe->name = entry->key;
    return reader_take(reader, &(Key){POINT(entry->key, ProbeOptions, point)}, entry, probe);
}

const Section section_probes = {
    .kind = "probes",
    .presence = SECTION_OPTIONAL,
    .help = "Any `NAME = x, y, z`, with as many coordinates as the mesh has. The potentials are "
            "interpolated there and written to `probes.csv`.",
    .read_any = read_probe,
};

typedef struct {
    OutputSettings settings;
    double ecg_interval, field_interval, checkpoint_interval;
} Outputs;

static const Key output_keys[] = {
    {PATH("directory", Outputs, settings.directory),
     "where the results go; that of `some/case.ini` is `./case.out` if it is not given"},
    {NUMBER("ecg_interval", Outputs, ecg_interval, TIME, POSITIVE),
     "between samples of the leads and probes; every step if it is not given"},
    {NUMBER("field_interval", Outputs, field_interval, TIME, NOT_NEGATIVE),
     "between the fields in `fields.exo`; 0 for none", "0"},
    {NUMBER("checkpoint_interval", Outputs, checkpoint_interval, TIME, NOT_NEGATIVE),
     "the simulated time between checkpoints; 0 for none", "0"},
    {SWITCH("wfdb", Outputs, settings.wfdb), "also write the ECG as a WFDB record", "false",
     .idle = without_leads},
    {SWITCH("profile", Outputs, settings.profile),
     "in 1D, also write and draw the last potentials along the line", "false"},
    {0},
};

static void *open_output(Reader *reader) {
    return NEW(reader->arena, Outputs, 1);
}

static Status close_output(Reader *reader, void *target) {
    const Outputs *given = target;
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
    .presence = SECTION_STANDARD,
    .help = "What is written. Intervals are rounded to whole steps.",
    .keys = output_keys,
    .open = open_output,
    .close = close_output,
};
