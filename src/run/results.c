#include "run/results.h"

#include "base/text.h"
#include "output/csv.h"
#include "output/paper.h"
#include "output/wfdb_write.h"
#include "run/profile.h"
#include "run/resume.h"
#include "run/summary.h"

const char *const run_results[] = {
    "ecg.csv",      "ecg.svg",       "ecg.hea",     "ecg.dat",         "probes.csv",
    "fields.exo",   "profile.csv",   "profile.svg", "convergence.csv", "convergence.svg",
    "summary.json", "checkpoint.nc", NULL};

static Status stage_table(const Run *run, const char *name, Trace trace) {
    if (trace.column_count == 0 || trace.row_count == 0)
        return STATUS_OK;
    FILE *stream = NULL;
    TRY(folder_stage(run->folder, name, run->report, &stream));
    csv_write_trace(stream, &trace);
    return STATUS_OK;
}

static Status stage_tables(const Run *run) {
    TRY(stage_table(run, "ecg.csv", run_leads(run)));
    return stage_table(run, "probes.csv", run_probes(run));
}

static Status stage_ecg(Run *run) {
    const Trace ecg = run_leads(run);
    const OutputSettings *output = &run->settings->output;
    run->measures = ecg_measure(run->arena, &ecg);
    if (run->outcome == RUN_FINISHED)
        ecg_explain_empty(&run->measures, run->report);
    if (ecg.column_count == 0 || ecg.row_count == 0)
        return STATUS_OK;
    FILE *paper = NULL, *header = NULL, *samples = NULL;
    TRY(folder_stage(run->folder, "ecg.svg", run->report, &paper));
    paper_write(run->arena, paper, path_stem(run->arena, run->settings->path), &ecg,
                &run->measures);
    if (!output->wfdb)
        return STATUS_OK;
    TRY(folder_stage(run->folder, "ecg.dat", run->report, &samples));
    TRY(folder_stage(run->folder, "ecg.hea", run->report, &header));
    wfdb_write(run->arena, header, samples, "ecg", &ecg,
               run->settings->step * (double)output->ecg_every);
    return STATUS_OK;
}

Status results_save(Run *run, bool with_checkpoint) {
    if (with_checkpoint)
        TRY(resume_stage_checkpoint(run));
    TRY(ON_FIRST_RANK(run, stage_tables(run)));
    TRY(ON_FIRST_RANK(run, folder_commit(run->folder, run->report)));
    if (with_checkpoint)
        run->saved_step = simulation_steps_taken(run->simulation);
    return STATUS_OK;
}

Status results_conclude(Run *run) {
    const OutputSettings *output = &run->settings->output;
    const GlobalIndex step = simulation_steps_taken(run->simulation);
    const bool finished = run->outcome == RUN_FINISHED;
    if (run->fields && !run->write_failed)
        TRY(exodus_close(run->fields, run->report));
    // A checkpoint at the end lets a later run go further.
    if (finished && (output->checkpoint_every || run->resumed) && run->saved_step != step)
        TRY(resume_stage_checkpoint(run));
    if (finished && output->profile)
        TRY(profile_stage(run));
    TRY(ON_FIRST_RANK(run, stage_tables(run)));
    TRY(ON_FIRST_RANK(run, stage_ecg(run)));
    TRY(summary_stage(run));
    return ON_FIRST_RANK(run, folder_commit(run->folder, run->report));
}
