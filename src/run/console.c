#include "run/console.h"

#include "base/text.h"
#include "run/progress.h"

#include <inttypes.h>
#include <string.h>

static const double WORTH_NAMING = 0.01; // of the run's time

static const char *counted(Arena *arena, GlobalIndex count, const char *thing) {
    return arena_format(arena, "%" PRId64 " %s%s", count, thing, count == 1 ? "" : "s");
}

static void print_mesh(const Run *run, const LocalMesh *local_mesh) {
    static const char *const shapes[] = {"points", "lines", "triangles", "tetrahedra"};
    const MeshSummary *global = &local_mesh->global;
    report_note(run->report, "mesh    %" PRId64 " nodes, %" PRId64 " %s", global->nodes,
                global->elements, shapes[local_mesh->mesh.dimension]);
    report_note(run->report, "heart   %" PRId64 " nodes, %" PRId64 " elements, mean edge %.3g mm",
                global->heart_nodes, global->heart_elements,
                10 * global->heart_edge * local_mesh->scale);
    if (global->torso_elements > 0)
        report_note(run->report,
                    "torso   %" PRId64 " nodes, %" PRId64 " elements, %s on the interface",
                    global->torso_nodes, global->torso_elements,
                    counted(run->arena, global->interface_facets, "face"));
}

// The word that a choice came to, by the user or by default; "" if the case has no use for it.
static const char *chosen(const ResolvedSetting *settings, int count, const char *section,
                          const char *key) {
    for (const ResolvedSetting *setting = settings; setting < settings + count; setting++)
        if (strcmp(setting->section, section) == 0 && strcmp(setting->key, key) == 0)
            return setting->text;
    return "";
}

static void print_model(Arena *arena, const Case *settings, Report *report) {
    const HeartModel model = settings->heart.model;
    const struct {
        bool acts;
        const char *key;
    } choices[] = {{model == HEART_BIDOMAIN || model == HEART_MONODOMAIN, "method"},
                   {model == HEART_BIDOMAIN, "splitting"},
                   {settings->torso_count > 0, "coupling"}};
    const char *line = chosen(settings->resolved, settings->resolved_count, "heart", "model");
    if (settings->cell.model)
        line = arena_format(arena, "%s, with %s cells", line, settings->cell.model->name);
    report_note(report, "model   %s%s", line, settings->torso_count ? "" : ", isolated");
    const char *words[LENGTH(choices)];
    int count = 0;
    for (int k = 0; k < LENGTH(choices); k++)
        if (choices[k].acts)
            words[count++] = arena_format(
                arena, "%s %s", choices[k].key,
                chosen(settings->resolved, settings->resolved_count, "scheme", choices[k].key));
    if (count > 0)
        report_note(report, "scheme  %s", text_join(arena, words, count));
}

void console_print_plan(const Run *run, double recorded_bytes) {
    Arena *arena = run->arena;
    const Case *settings = run->settings;
    const SimulationMetrics *metrics = simulation_metrics(run->simulation);
    const double megabytes = (metrics->plan->predicted_bytes + recorded_bytes) / 1e6;
    report_note(run->report, "case    %s", settings->path);
    print_mesh(run, metrics->local_mesh);
    print_model(arena, settings, run->report);
    report_note(run->report, "steps   %" PRId64 " of %g ms, to %g ms; %s, %s", settings->step_count,
                settings->step, settings->step * (double)settings->step_count,
                counted(arena, simulation_readings(run->simulation)->lead_count, "lead"),
                counted(arena, settings->probe_count, "probe"));
    report_note(run->report, "solver  %s%s, on %s", metrics->plan->name,
                settings->solver.linear == LINEAR_AUTO ? " (chosen by auto)" : "",
                counted(arena, run->comm->size, "rank"));
    report_note(run->report, "memory  about %.0f MB%s", megabytes,
                run->comm->size > 1 ? ", all ranks together" : "");
}

static void print_files(const Run *run) {
    const char **names = NULL;
    int count = 0;
    for (const char *const *name = run_results; *name; name++)
        if (folder_holds(run->folder, *name))
            PUSH(run->arena, names, count, *name);
    report_note(run->report, "wrote   %s/: %s", folder_path(run->folder),
                text_join(run->arena, names, count));
}

// The stages, longest first.
static void print_time(const Run *run) {
    StageTimers left = run->timers;
    double total = 0;
    for (TimedStage stage = 0; stage < STAGE_COUNT; stage++)
        total += left.seconds[stage];
    const char *shares[STAGE_COUNT];
    int count = 0;
    while (count < STAGE_COUNT) {
        TimedStage longest = 0;
        for (TimedStage stage = 0; stage < STAGE_COUNT; stage++)
            longest = left.seconds[stage] > left.seconds[longest] ? stage : longest;
        if (left.seconds[longest] <= WORTH_NAMING * total)
            break;
        shares[count++] = arena_format(run->arena, "%s %.0f%%", stage_name(longest),
                                       100 * left.seconds[longest] / total);
        left.seconds[longest] = 0;
    }
    report_note(run->report, "took    %s: %s", describe_seconds(total).text,
                text_join(run->arena, shares, count));
}

void console_print_results(const Run *run) {
    if (run->comm->rank != 0)
        return;
    const char *headline = ecg_headline(run->arena, &run->measures);
    if (headline[0])
        report_note(run->report, "ECG     %s", headline);
    print_files(run);
    print_time(run);
}
