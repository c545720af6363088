#include "run/recorder.h"

enum { MOST_VALUES = 1 << 28 };

static int column_count(const Run *run) {
    const SimulationReadings *readings = simulation_readings(run->simulation);
    return readings->lead_count + readings->probe_count;
}

// With nothing to record, the time of the start is all that is kept.
static GlobalIndex rows_to_come(const Run *run) {
    const GlobalIndex steps = run->settings->step_count - run->first_step;
    return column_count(run) ? steps / run->settings->output.ecg_every + 1 : 1;
}

Status recorder_check(const Run *run, double *bytes) {
    const double values = (double)rows_to_come(run) * (column_count(run) + 1);
    *bytes = values * sizeof(double);
    if (values > MOST_VALUES)
        return REFUSE(run->report, case_origin(run->settings, "output", "ecg_interval"),
                      "the leads and probes would fill %.3g values, and the limit is %d; raise "
                      "output.ecg_interval",
                      values, MOST_VALUES);
    return STATUS_OK;
}

void recorder_create(Run *run, Index earlier_rows) {
    const SimulationReadings *readings = simulation_readings(run->simulation);
    const Index capacity = run->comm->rank == 0 ? earlier_rows + (Index)rows_to_come(run) : 0;
    run->rows = trace_create(run->arena, run->settings->path, column_count(run), capacity);
    for (int i = 0; i < readings->lead_count; i++)
        run->rows.names[i] = readings->lead_names[i];
    for (int i = 0; i < readings->probe_count; i++)
        run->rows.names[readings->lead_count + i] = readings->probe_names[i];
}

static Status record_row(Run *run) {
    TRY(simulation_read(run->simulation));
    const SimulationReadings *readings = simulation_readings(run->simulation);
    const Index row = run->rows.row_count++;
    if (run->comm->rank != 0)
        return STATUS_OK;
    run->rows.times[row] = simulation_time(run->simulation);
    for (int i = 0; i < readings->lead_count; i++)
        run->rows.columns[i][row] = readings->leads[i];
    for (int i = 0; i < readings->probe_count; i++)
        run->rows.columns[readings->lead_count + i][row] = readings->probes[i];
    return STATUS_OK;
}

static Status record_frame(Run *run) {
    const FieldSnapshot *snapshot = NULL;
    TRY(simulation_fields(run->simulation, &snapshot));
    const Status status = exodus_write(run->fields, simulation_time(run->simulation), run->report);
    run->write_failed = status != STATUS_OK;
    return status;
}

// A resumed run adds to the file that is there. Any other stages a new file, with a first frame.
static Status open_fields(Run *run) {
    const bool goes_on = comm_any(run->comm, run->comm->rank == 0 && run->resumed &&
                                                 folder_holds(run->folder, "fields.exo"));
    const char *path = "fields.exo";
    if (!goes_on)
        TRY(ON_FIRST_RANK(run, folder_stage_path(run->folder, path, run->report, &path)));
    else if (run->comm->rank == 0)
        path = folder_file(run->arena, run->folder, path);
    const FieldSnapshot *snapshot = NULL;
    TRY(simulation_fields(run->simulation, &snapshot));
    // A run's last frame may lie between the intervals. It goes if the run is taken further.
    const Case *settings = run->settings;
    const bool drops_last =
        run->first_step < settings->step_count && run->first_step % settings->output.field_every;
    const double now = simulation_time(run->simulation);
    const double keep_until = now + settings->step * (drops_last ? -0.5 : 0.5);
    ExodusWriter *fields = NULL;
    TRY(exodus_open(run->arena, run->comm, path, &snapshot->mesh, snapshot->point_fields,
                    FIELD_KINDS, goes_on ? keep_until : -1, run->report, &fields));
    run->fields = fields;
    return goes_on ? STATUS_OK : exodus_write(fields, now, run->report);
}

Status recorder_start(Run *run) {
    if (!run->resumed)
        TRY(record_row(run));
    return run->settings->output.field_every ? open_fields(run) : STATUS_OK;
}

Status recorder_sample(Run *run) {
    const OutputSettings *output = &run->settings->output;
    const GlobalIndex step = simulation_steps_taken(run->simulation);
    if (run->rows.column_count > 0 && step % output->ecg_every == 0)
        TRY(record_row(run));
    if (run->fields && (step % output->field_every == 0 || step == run->settings->step_count))
        TRY(record_frame(run));
    return STATUS_OK;
}
