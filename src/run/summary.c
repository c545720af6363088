#include "run/summary.h"

#include "base/machine.h"
#include "base/simd.h"
#include "run/summary_metrics.h"

enum { FORMAT_VERSION = 1 };

// What takes all ranks to know.
typedef struct {
    double stage_bytes[STAGE_COUNT], largest_bytes, total_bytes;
    double largest_messages, total_messages;
} Costs;

static Costs gather_costs(const Run *run) {
    const Comm *comm = run->comm;
    Costs costs = {.largest_bytes = comm_max(comm, peak_memory_bytes())};
    costs.total_bytes = comm_sum(comm, peak_memory_bytes());
    costs.largest_messages = comm_max(comm, (double)run->traffic.messages);
    costs.total_messages = comm_sum(comm, (double)run->traffic.messages);
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        costs.stage_bytes[stage] = comm_max(comm, run->timers.peak_bytes[stage]);
    return costs;
}

void summary_add_heading(DocumentNode root, const Case *settings, const char *status) {
    document_number(root, "format_version", FORMAT_VERSION);
    document_text(root, "version", ECGSIM_VERSION);
    document_text(root, "case", settings->path);
    document_text(root, "status", status);
}

void summary_add_warnings(DocumentNode root, const Report *report) {
    const DocumentNode warnings = document_list(root, "warnings");
    for (int i = 0; i < report->warning_count; i++)
        document_text(warnings, NULL, report->warnings[i]);
}

static void add_outcome(DocumentNode root, const Run *run) {
    static const char *const endings[] = {
        [ENDING_FINISHED] = "finished", [ENDING_STOPPED] = "stopped", [ENDING_FAILED] = "failed"};
    summary_add_heading(root, run->settings, endings[run->ending]);
    document_text(root, "error", run->ending == ENDING_FAILED ? run->report->error : NULL);
    document_number(root, "time_ms", simulation_time(run->simulation));
    document_number(root, "steps", (double)simulation_steps_taken(run->simulation));
    document_number(root, "resumed_from_ms",
                    run->resumed ? run->settings->step * (double)run->first_step : NAN);
    document_number(root, "ranks", run->comm->size);
    document_text(root, "simd", simd_name(simd_level()));
    summary_add_warnings(root, run->report);
}

static void add_measures(DocumentNode ecg, const EcgMeasures *measures) {
    document_number(ecg, "beats", measures->beat_count);
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
        document_number(ecg, measure_names[measure].key, measures->values[measure]);
    for (int i = 0; i < measures->lead_count; i++) {
        const DocumentNode lead =
            document_object(document_object(ecg, "leads"), measures->leads[i].name);
        for (Wave wave = 0; wave < WAVE_COUNT; wave++)
            document_number(lead, wave_names[wave].key, measures->leads[i].waves[wave]);
    }
}

void summary_add_solvers(DocumentNode root, const SolverFacts *facts) {
    const DocumentNode solvers = document_object(root, "solvers");
    for (const SolverFacts *one = facts; one; one = one->next) {
        const DocumentNode solver = document_object(solvers, one->name);
        document_text(solver, "method", one->method);
        document_number(solver, "unknowns", (double)one->unknowns);
        document_number(solver, "solves", (double)one->solves);
        document_number(solver, "iterations", (double)one->iterations);
        document_number(solver, "iterations_per_solve",
                        (double)one->iterations / (double)one->solves);
    }
}

static void add_costs(DocumentNode root, const Run *run, const Costs *costs) {
    const double steps = (double)(simulation_steps_taken(run->simulation) - run->first_step);
    const DocumentNode traffic = document_object(root, "communication");
    document_number(traffic, "messages_per_step", costs->total_messages / steps);
    document_number(traffic, "busiest_rank_messages_per_step", costs->largest_messages / steps);
    document_number(traffic, "reductions_per_step", (double)run->traffic.reductions / steps);
    const DocumentNode memory = document_object(root, "memory");
    document_number(memory, "largest_rank_bytes", costs->largest_bytes);
    document_number(memory, "total_bytes", costs->total_bytes);
    document_number(
        memory, "predicted_bytes",
        round(simulation_metrics(run->simulation)->plan->predicted_bytes +
              (double)run->rows.row_count * (run->rows.column_count + 1) * sizeof(double)));
    double total = 0;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        const DocumentNode entry =
            document_object(document_object(root, "stages"), stage_name(stage));
        document_number(entry, "seconds", round(1e6 * run->timers.seconds[stage]) / 1e6);
        document_number(entry, "peak_bytes", costs->stage_bytes[stage]);
        total += run->timers.seconds[stage];
    }
    document_number(root, "seconds", round(1e6 * total) / 1e6);
}

void summary_add_settings(DocumentNode root, const Case *settings) {
    const DocumentNode sections = document_object(root, "settings");
    for (int i = 0; i < settings->resolved_count; i++) {
        const ResolvedSetting *setting = &settings->resolved[i];
        const DocumentNode entry =
            document_object(document_object(sections, setting->section), setting->key);
        if (setting->is_number)
            document_number(entry, "value", setting->number);
        else
            document_text(entry, "value", setting->text);
        if (setting->is_number && setting->unit && setting->unit[0])
            document_text(entry, "unit", setting->unit);
        document_flag(entry, "given", setting->given);
    }
}

static Status write_draft(const Run *run, const Costs *costs) {
    const Metrics *metrics = simulation_metrics(run->simulation);
    const DocumentNode root = document_create(run->arena);
    add_outcome(root, run);
    if (run->measures.lead_count > 0)
        add_measures(document_object(root, "ecg"), &run->measures);
    summary_add_metrics(run->arena, root, metrics);
    summary_add_solvers(root, metrics->solvers->first);
    add_costs(root, run, costs);
    summary_add_settings(root, run->settings);
    FILE *stream = NULL;
    TRY(folder_draft(run->folder, "summary.json", run->report, &stream));
    document_write(stream, root);
    return STATUS_OK;
}

Status summary_draft(Run *run) {
    timers_switch(&run->timers, STAGE_OUTPUT);
    const Costs costs = gather_costs(run);
    return ON_FIRST_RANK(run, write_draft(run, &costs));
}
