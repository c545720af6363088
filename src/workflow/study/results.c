#include "base/text.h"
#include "output/json.h"
#include "run/summary.h"
#include "workflow/study/runs.h"

static void add_run(JsonNode node, const StudyRun *run) {
    json_node_text(node, "status", !run->ended ? "waiting" : run->error ? "failed" : "finished");
    json_node_text(node, "error", run->error);
    json_node_number(node, "nodes", (double)run->body.nodes);
    json_node_number(node, "elements", (double)run->body.elements);
    json_node_number(node, "steps", (double)run->settings.step_count);
    json_node_number(node, "seconds", round(1e6 * run->seconds) / 1e6);
    json_node_number(node, "stepping_seconds", round(1e6 * run->stepping_seconds) / 1e6);
    for (ErrorKind kind = 0; kind < ERROR_KINDS; kind++)
        if (!isnan(run->result->errors.norms[kind]))
            json_node_number(json_node_object(node, "errors"), error_names[kind].name,
                             run->result->errors.norms[kind]);
    summary_add_solvers(node, run->solvers);
}

static void write_summary(Arena *arena, FILE *stream, const Study *study) {
    const JsonNode root = json_node_create(arena);
    bool ended = true, failed = false;
    for (const StudyRun *run = study->runs; run < study->runs + study->run_count; run++) {
        ended &= run->ended;
        failed |= run->error != NULL;
    }
    summary_add_heading(root, study->plan->settings,
                        failed  ? "failed"
                        : ended ? "finished"
                                : "stopped");
    json_node_number(root, "ranks", study->plan->comm->size);
    summary_add_warnings(root, study->report);
    if (study->has_reference)
        add_run(json_node_object(root, "reference"), study->runs);
    for (int i = study->has_reference; i < study->run_count; i++) {
        const StudyRun *run = &study->runs[i];
        const JsonNode levels = json_node_list(json_node_object(root, "series"), run->series);
        add_run(json_node_object(levels, NULL), run);
    }
    summary_add_settings(root, study->plan->settings);
    json_node_write(stream, root);
}

static Status publish(const Study *study) {
    OutputFolder *folder = study->plan->folder;
    FILE *table = NULL, *chart = NULL, *summary = NULL;
    TRY(folder_stage(folder, "convergence.csv", study->report, &table));
    TRY(folder_stage(folder, "convergence.svg", study->report, &chart));
    TRY(folder_stage(folder, "summary.json", study->report, &summary));
    Arena *scratch = arena_create(study->arena);
    convergence_write_table(scratch, table, &study->convergence);
    convergence_write_chart(
        scratch, chart, &study->convergence,
        arena_format(scratch, "%s: errors from %s", path_stem(scratch, study->plan->settings->path),
                     study->has_reference ? "the reference run" : "the exact solution"));
    write_summary(scratch, summary, study);
    arena_destroy(scratch);
    return folder_commit(folder, study->report);
}

Status study_write_results(const Study *study) {
    const Comm *comm = study->plan->comm;
    return comm_agree(comm, study->report, comm->rank == 0 ? publish(study) : STATUS_OK);
}
