#include "output/checkpoint.h"

#include "output/array_file.h"
#include "output/atomic_file.h"

static const ArrayFileFormat FORMAT = {"ecgsim checkpoint", 1};
static const char START_AGAIN[] = "start again with --overwrite";

struct Checkpoint {
    ArrayFile *file;
    const char *path;
    Index row_count;
};

// Gives the variable of the rows, whose first column is the time.
static int define_label(ArrayFile *file, const CheckpointLabel *label, const Trace *rows) {
    const long long step = label->step;
    int shape[2] = {0}, variable = 0;
    NETCDF(file, nc_put_att_longlong(file->id, NC_GLOBAL, "step", NC_INT64, 1, &step));
    NETCDF(file, nc_put_att_double(file->id, NC_GLOBAL, "time_ms", NC_DOUBLE, 1, &label->time));
    array_file_put_text(file, "case", label->identity);
    NETCDF(file, nc_def_dim(file->id, "columns", rows->column_count + 1, &shape[0]));
    NETCDF(file, nc_def_dim(file->id, "rows", label->row_count, &shape[1]));
    NETCDF(file, nc_def_var(file->id, "readings", NC_DOUBLE, 2, shape, &variable));
    return variable;
}

static double *column_values(const Trace *rows, size_t column) {
    return column ? rows->columns[column - 1] : rows->times;
}

Status checkpoint_write(Arena *arena, const Comm *comm, const char *path,
                        const CheckpointLabel *label, const CheckpointState *state,
                        const Trace *rows, Report *report) {
    ArrayFile *file = array_file_create(arena_create(arena), comm, path, FORMAT);
    const int readings = define_label(file, label, rows);
    array_file_define(file, state);
    for (size_t column = 0; column <= (size_t)rows->column_count; column++)
        NETCDF(file,
               nc_put_vara_double(file->id, readings, (size_t[]){column, 0},
                                  (size_t[]){1, label->row_count}, column_values(rows, column)));
    array_file_finish(file, state);
    const Status status =
        file->error ? FAIL(report, "cannot write %s: %s; free some space, or write to another disk",
                           atomic_file_target(arena, path), nc_strerror(file->error))
                    : STATUS_OK;
    arena_destroy(file->arena);
    return comm_agree(comm, report, status);
}

static Status read_label(const Checkpoint *checkpoint, ArrayFileStatus file_status, Report *report,
                         CheckpointLabel *label) {
    ArrayFile *file = checkpoint->file;
    const InputLocation origin = IN_FILE(checkpoint->path);
    if (file_status == ARRAY_FILE_DAMAGED || file_status == ARRAY_FILE_FOREIGN)
        return REFUSE(report, origin,
                      "this file is cut off or damaged, or is no checkpoint; put back a whole "
                      "copy, or %s",
                      START_AGAIN);
    if (file_status == ARRAY_FILE_NEWER)
        return REFUSE(report, origin,
                      "this checkpoint has a later format than %d; use the newer ecgsim that "
                      "wrote it",
                      FORMAT.version);
    int rows = 0;
    size_t row_count = 0;
    NETCDF(file, nc_inq_dimid(file->id, "rows", &rows));
    NETCDF(file, nc_inq_dimlen(file->id, rows, &row_count));
    *label = (CheckpointLabel){array_file_text(file, "case"),
                               (GlobalIndex)array_file_number(file, "step"),
                               array_file_number(file, "time_ms"), (Index)row_count};
    return file->error ? REFUSE(report, origin, "cannot read this checkpoint: %s; %s",
                                nc_strerror(file->error), START_AGAIN)
                       : STATUS_OK;
}

Status checkpoint_open(Arena *arena, const Comm *comm, const char *path, Report *report,
                       Checkpoint **opened, CheckpointLabel *label) {
    Checkpoint *checkpoint = NEW(arena, Checkpoint, 1);
    checkpoint->path = path;
    const ArrayFileStatus file_status =
        array_file_open(arena, comm, path, FORMAT, &checkpoint->file);
    *label = (CheckpointLabel){0};
    TRY(comm_agree(comm, report, read_label(checkpoint, file_status, report, label)));
    comm_broadcast(comm, 0, &label->step, sizeof label->step);
    comm_broadcast(comm, 0, &label->time, sizeof label->time);
    comm_broadcast(comm, 0, &label->row_count, sizeof label->row_count);
    checkpoint->row_count = label->row_count;
    *opened = checkpoint;
    return STATUS_OK;
}

Status checkpoint_read(Checkpoint *checkpoint, const CheckpointState *state, Trace *rows,
                       Report *report) {
    ArrayFile *file = checkpoint->file;
    const StateArray *missing = array_file_read(file, state);
    const int readings = array_file_variable(file, "readings", 2, rows->column_count + 1);
    for (size_t column = 0; column <= (size_t)rows->column_count; column++)
        NETCDF(file, nc_get_vara_double(file->id, readings, (size_t[]){column, 0},
                                        (size_t[]){1, checkpoint->row_count},
                                        column_values(rows, column)));
    rows->row_count = checkpoint->row_count;
    array_file_close(file);
    const Status status =
        file->error ? REFUSE(report, IN_FILE(checkpoint->path),
                             "this checkpoint does not hold the %s that this run needs (%s); %s",
                             missing ? missing->name : "leads and probes", nc_strerror(file->error),
                             START_AGAIN)
                    : STATUS_OK;
    return comm_agree(file->comm, report, status);
}
