#include "run/resume.h"

#include "run/case_identity.h"

static const char CHECKPOINT[] = "checkpoint.nc";

// A run that was killed before its first checkpoint starts again, so a batch script can always
// pass --resume. One that came to its end has a summary, and is kept.
static Status look_in_folder(const Run *run, bool *found) {
    OutputFolder *folder = run->folder;
    *found = folder_mode(folder) == FOLDER_RESUME && folder_holds(folder, CHECKPOINT);
    if (*found || folder_mode(folder) != FOLDER_RESUME)
        return STATUS_OK;
    if (folder_holds(folder, "summary.json"))
        return REFUSE(run->report, IN_FILE(folder_path(folder)),
                      "this folder holds the results of a run that has ended, and no checkpoint to "
                      "resume from; start again with --overwrite, and set "
                      "output.checkpoint_interval to be able to extend a run");
    report_note(run->report, "resume  %s has no checkpoint, so the run starts from the beginning",
                folder_path(folder));
    folder_start_over(folder);
    return STATUS_OK;
}

static Status check_label(const Run *run, const char *path, const CheckpointLabel *label) {
    const char *difference = identity_difference(run->arena, label->identity, run->identity);
    if (difference)
        return REFUSE(run->report, IN_FILE(path),
                      "this checkpoint is from another case: %s; undo the change, or start again "
                      "with --overwrite",
                      difference);
    if (label->step > run->settings->step_count)
        return REFUSE(run->report, case_origin(run->settings, "time", "end"),
                      "the checkpoint is at %g ms, after the end of this run; raise time.end, or "
                      "start again with --overwrite",
                      label->time);
    return STATUS_OK;
}

Status resume_find(Run *run, Checkpoint **checkpoint, CheckpointLabel *label) {
    bool found = false;
    *checkpoint = NULL;
    *label = (CheckpointLabel){0};
    TRY(ON_FIRST_RANK(run, identity_describe(run->arena, run->settings,
                                             simulation_metrics(run->simulation), run->report,
                                             &run->identity)));
    TRY(ON_FIRST_RANK(run, look_in_folder(run, &found)));
    if (!comm_any(run->comm, found))
        return STATUS_OK;
    const char *path = found ? folder_file(run->arena, run->folder, CHECKPOINT) : CHECKPOINT;
    TRY(checkpoint_open(run->arena, run->comm, path, run->report, checkpoint, label));
    TRY(ON_FIRST_RANK(run, check_label(run, path, label)));
    run->resumed = true;
    run->first_step = run->saved_step = label->step;
    return STATUS_OK;
}

Status resume_restore(Run *run, Checkpoint *checkpoint) {
    const CheckpointState state = simulation_state(run->arena, run->simulation);
    TRY(checkpoint_read(checkpoint, &state, &run->rows, run->report));
    simulation_restored(run->simulation);
    report_note(run->report, "resume  from the checkpoint at %g ms",
                simulation_time(run->simulation));
    return STATUS_OK;
}

Status resume_stage_checkpoint(Run *run) {
    const char *path = CHECKPOINT;
    TRY(ON_FIRST_RANK(run, folder_stage_path(run->folder, CHECKPOINT, run->report, &path)));
    const CheckpointLabel label = {run->identity, simulation_steps_taken(run->simulation),
                                   simulation_time(run->simulation), run->rows.row_count};
    Arena *scratch = arena_create(run->arena);
    const CheckpointState state = simulation_state(scratch, run->simulation);
    const Status status =
        checkpoint_write(scratch, run->comm, path, &label, &state, &run->rows, run->report);
    arena_destroy(scratch);
    return status;
}
