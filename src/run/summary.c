#include "run/summary.h"

#include "base/machine.h"
#include "base/simd.h"
#include "run/summary_metrics.h"

enum { FORMAT_VERSION = 1 };

// What takes all ranks to know.
typedef struct {
    double stage_bytes[STAGE_COUNT], largest_bytes, total_bytes;
    double largest_messages, total_messages;
} ResourceUsage;

static ResourceUsage gather_costs(const Run *run) {
    const Comm *comm = run->comm;
    ResourceUsage costs = {.largest_bytes = comm_max(comm, peak_memory_bytes())};
    costs.total_bytes = comm_sum(comm, peak_memory_bytes());
    costs.largest_messages = comm_max(comm, (double)run->traffic.messages);
    costs.total_messages = comm_sum(comm, (double)run->traffic.messages);
    for (TimedStage stage = 0; stage < STAGE_COUNT; stage++)
        costs.stage_bytes[stage] = comm_max(comm, run->timers.peak_bytes[stage]);
    return costs;
}

void summary_add_heading(JsonNode root, const Case *settings, const char *status) {
    json_node_number(root, "format_version", FORMAT_VERSION);
    json_node_text(root, "version", ECGSIM_VERSION);
    json_node_text(root, "case", settings->path);
    json_node_text(root, "status", status);
}

void summary_add_warnings(JsonNode root, const Report *report) {
    const JsonNode warnings = json_node_list(root, "warnings");
    for (int i = 0; i < report->warning_count; i++)
        json_node_text(warnings, NULL, report->warnings[i]);
}

static void add_outcome(JsonNode root, const Run *run) {
    static const char *const outcomes[] = {
        [RUN_FINISHED] = "finished", [RUN_STOPPED] = "stopped", [RUN_FAILED] = "failed"};
    summary_add_heading(root, run->settings, outcomes[run->outcome]);
    json_node_text(root, "error", run->outcome == RUN_FAILED ? run->report->error : NULL);
    json_node_number(root, "time_ms", simulation_time(run->simulation));
    json_node_number(root, "steps", (double)simulation_steps_taken(run->simulation));
    json_node_number(root, "resumed_from_ms",
                     run->resumed ? run->settings->step * (double)run->first_step : NAN);
    json_node_number(root, "ranks", run->comm->size);
    json_node_text(root, "simd", simd_name(simd_level()));
    summary_add_warnings(root, run->report);
}

static void add_measures(JsonNode ecg, const EcgMeasures *measures) {
    json_node_number(ecg, "beats", measures->beat_count);
    for (EcgMeasure measure = 0; measure < MEASURE_COUNT; measure++)
        json_node_number(ecg, measure_names[measure].key, measures->values[measure]);
    for (int i = 0; i < measures->lead_count; i++) {
        const JsonNode lead =
            json_node_object(json_node_object(ecg, "leads"), measures->leads[i].name);
        for (Wave wave = 0; wave < WAVE_COUNT; wave++)
            json_node_number(lead, wave_names[wave].key, measures->leads[i].waves[wave]);
    }
}

void summary_add_solvers(JsonNode root, const SolverStatistics *facts) {
    const JsonNode solvers = json_node_object(root, "solvers");
    for (const SolverStatistics *one = facts; one; one = one->next) {
        const JsonNode solver = json_node_object(solvers, one->name);
        json_node_text(solver, "method", one->method);
        json_node_number(solver, "unknowns", (double)one->unknowns);
        json_node_number(solver, "solves", (double)one->solves);
        json_node_number(solver, "iterations", (double)one->iterations);
        json_node_number(solver, "iterations_per_solve",
                         (double)one->iterations / (double)one->solves);
    }
}

static void add_costs(JsonNode root, const Run *run, const ResourceUsage *costs) {
    const double steps = (double)(simulation_steps_taken(run->simulation) - run->first_step);
    const JsonNode traffic = json_node_object(root, "communication");
    json_node_number(traffic, "messages_per_step", costs->total_messages / steps);
    json_node_number(traffic, "busiest_rank_messages_per_step", costs->largest_messages / steps);
    json_node_number(traffic, "reductions_per_step", (double)run->traffic.reductions / steps);
    const JsonNode memory = json_node_object(root, "memory");
    json_node_number(memory, "largest_rank_bytes", costs->largest_bytes);
    json_node_number(memory, "total_bytes", costs->total_bytes);
    json_node_number(
        memory, "predicted_bytes",
        round(simulation_metrics(run->simulation)->plan->predicted_bytes +
              (double)run->rows.row_count * (run->rows.column_count + 1) * sizeof(double)));
    double total = 0;
    for (TimedStage stage = 0; stage < STAGE_COUNT; stage++) {
        const JsonNode entry =
            json_node_object(json_node_object(root, "stages"), stage_name(stage));
        json_node_number(entry, "seconds", round(1e6 * run->timers.seconds[stage]) / 1e6);
        json_node_number(entry, "peak_bytes", costs->stage_bytes[stage]);
        total += run->timers.seconds[stage];
    }
    json_node_number(root, "seconds", round(1e6 * total) / 1e6);
}

void summary_add_settings(JsonNode root, const Case *settings) {
    const JsonNode sections = json_node_object(root, "settings");
    for (int i = 0; i < settings->resolved_count; i++) {
        const ResolvedSetting *setting = &settings->resolved[i];
        const JsonNode entry =
            json_node_object(json_node_object(sections, setting->section), setting->key);
        if (setting->is_number)
            json_node_number(entry, "value", setting->number);
        else
            json_node_text(entry, "value", setting->text);
        if (setting->is_number && setting->unit && setting->unit[0])
            json_node_text(entry, "unit", setting->unit);
        json_node_flag(entry, "given", setting->given);
    }
}

static Status write_summary(const Run *run, const ResourceUsage *costs) {
    const SimulationMetrics *metrics = simulation_metrics(run->simulation);
    const JsonNode root = json_node_create(run->arena);
    add_outcome(root, run);
    if (run->measures.lead_count > 0)
        add_measures(json_node_object(root, "ecg"), &run->measures);
    summary_add_metrics(run->arena, root, metrics);
    summary_add_solvers(root, metrics->solvers->first);
    add_costs(root, run, costs);
    summary_add_settings(root, run->settings);
    FILE *stream = NULL;
    TRY(folder_stage(run->folder, "summary.json", run->report, &stream));
    json_node_write(stream, root);
    return STATUS_OK;
}

Status summary_stage(Run *run) {
    timers_switch(&run->timers, STAGE_OUTPUT);
    const ResourceUsage costs = gather_costs(run);
    return ON_FIRST_RANK(run, write_summary(run, &costs));
}
