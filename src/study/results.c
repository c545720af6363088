#include "base/text.h"
#include "output/document.h"
#include "run/summary.h"
#include "study/runs.h"

static void add_run(DocumentNode node, const StudyRun *run) {
    document_text(node, "status", !run->ended ? "waiting" : run->error ? "failed" : "finished");
    document_text(node, "error", run->error);
    document_number(node, "nodes", (double)run->body.nodes);
    document_number(node, "elements", (double)run->body.elements);
    document_number(node, "steps", (double)run->settings.step_count);
    document_number(node, "seconds", round(1e6 * run->seconds) / 1e6);
    document_number(node, "stepping_seconds", round(1e6 * run->stepping_seconds) / 1e6);
    for (ErrorKind kind = 0; kind < ERROR_KINDS; kind++)
        if (!isnan(run->result->errors.norms[kind]))
            document_number(document_object(node, "errors"), error_names[kind].name,
                            run->result->errors.norms[kind]);
    summary_add_solvers(node, run->solvers);
}

static void write_summary(Arena *arena, FILE *stream, const Study *study) {
    const DocumentNode root = document_create(arena);
    bool ended = true, failed = false;
    for (const StudyRun *run = study->runs; run < study->runs + study->run_count; run++) {
        ended &= run->ended;
        failed |= run->error != NULL;
    }
    summary_add_heading(root, study->plan->settings,
                        failed  ? "failed"
                        : ended ? "finished"
                                : "stopped");
    document_number(root, "ranks", study->plan->comm->size);
    summary_add_warnings(root, study->report);
    if (study->has_reference)
        add_run(document_object(root, "reference"), study->runs);
    for (int i = study->has_reference; i < study->run_count; i++) {
        const StudyRun *run = &study->runs[i];
        const DocumentNode levels = document_list(document_object(root, "series"), run->series);
        add_run(document_object(levels, NULL), run);
    }
    summary_add_settings(root, study->plan->settings);
    document_write(stream, root);
}

static Status publish(const Study *study) {
    Folder *folder = study->plan->folder;
    FILE *table = NULL, *chart = NULL, *summary = NULL;
    TRY(folder_draft(folder, "convergence.csv", study->report, &table));
    TRY(folder_draft(folder, "convergence.svg", study->report, &chart));
    TRY(folder_draft(folder, "summary.json", study->report, &summary));
    Arena *scratch = arena_create(study->arena);
    convergence_write_table(scratch, table, &study->convergence);
    convergence_write_chart(
        scratch, chart, &study->convergence,
        arena_format(scratch, "%s: errors from %s", path_stem(scratch, study->plan->settings->path),
                     study->has_reference ? "the reference run" : "the exact solution"));
    write_summary(scratch, summary, study);
    arena_destroy(scratch);
    return folder_publish(folder, study->report);
}

Status study_publish(const Study *study) {
    const Comm *comm = study->plan->comm;
    return comm_agree(comm, study->report, comm->rank == 0 ? publish(study) : STATUS_OK);
}
