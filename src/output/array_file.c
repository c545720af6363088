#include "output/array_file.h"

#include "output/file_checksum.h"

#include <string.h>

enum { KEYS_AT_A_TIME = 1 << 18, HEADER_BYTES = 1 << 20, CLOSED = -1 };

void array_file_close(ArrayFile *file) {
    const int error = file->id == CLOSED ? NC_NOERR : nc_close(file->id);
    file->error = file->error ? file->error : error;
    file->id = CLOSED;
}

static void release(void *file) {
    array_file_close(file);
}

static ArrayFile *prepare(Arena *arena, const Comm *comm, const char *path) {
    ArrayFile *file = NEW(arena, ArrayFile, 1);
    *file = (ArrayFile){arena, comm, netcdf_path(arena, path), .id = CLOSED};
    arena_defer(arena, release, file);
    return file;
}

void array_file_put_text(ArrayFile *file, const char *attribute, const char *text) {
    NETCDF(file, nc_put_att_text(file->id, NC_GLOBAL, attribute, strlen(text), text));
}

ArrayFile *array_file_create(Arena *arena, const Comm *comm, const char *path,
                             ArrayFileFormat format) {
    ArrayFile *file = prepare(arena, comm, path);
    int id = CLOSED, old_fill = 0;
    NETCDF(file, nc_create(file->path, NC_CLOBBER | NC_64BIT_DATA, &id));
    file->id = file->error ? CLOSED : id;
    NETCDF(file, nc_set_fill(file->id, NC_NOFILL, &old_fill));
    array_file_put_text(file, "format", format.name);
    NETCDF(file, nc_put_att_int(file->id, NC_GLOBAL, "format_version", NC_INT, 1, &format.version));
    array_file_put_text(file, "program_version", ECGSIM_VERSION);
    return file;
}

// One past the largest key.
static size_t stored_length(const Comm *comm, const StateArray *array) {
    GlobalIndex length = array->keys ? 0 : array->count;
    for (Index i = 0; array->keys && i < array->count; i++)
        length = array->keys[i] < length ? length : array->keys[i] + 1;
    return (size_t)comm_max(comm, (double)length);
}

static const char *variable_name(const ArrayFile *file, const StateArray *array) {
    return arena_format(file->arena, "state.%s", array->name);
}

static void define_vector(ArrayFile *file, const char *name, nc_type type, size_t length) {
    int dimension = 0, variable = 0;
    NETCDF(file,
           nc_def_dim(file->id, arena_format(file->arena, "%s.size", name), length, &dimension));
    NETCDF(file, nc_def_var(file->id, name, type, 1, &dimension, &variable));
}

void array_file_define(ArrayFile *file, const CheckpointState *state) {
    for (const StateArray *array = state->arrays; array < state->arrays + state->count; array++) {
        const size_t length = stored_length(file->comm, array);
        if (length > 0)
            define_vector(file, variable_name(file, array), NC_DOUBLE, length);
    }
    define_vector(file, "checksum", NC_UINT64, 1); // last, so that it ends the file
    NETCDF(file, nc_enddef(file->id));
}

int array_file_variable(ArrayFile *file, const char *name, int rank, size_t length) {
    int variable = 0, stored_rank = 0, dimensions[NC_MAX_VAR_DIMS] = {0};
    size_t stored = 0;
    NETCDF(file, nc_inq_varid(file->id, name, &variable));
    NETCDF(file, nc_inq_var(file->id, variable, NULL, NULL, &stored_rank, dimensions, NULL));
    NETCDF(file, nc_inq_dimlen(file->id, dimensions[0], &stored));
    NETCDF(file, stored_rank == rank && stored == length ? NC_NOERR : NC_EEDGE);
    return variable;
}

// A range of one array's keys, on its way to or from the file.
typedef struct {
    int variable;
    size_t first, count;
    double *values;
} KeyRange;

// NULL if the array's value lies outside the range.
static double *slot(const KeyRange *range, const StateArray *array, Index i) {
    const size_t place = (size_t)(array->keys ? array->keys[i] : i) - range->first;
    return place < range->count ? &range->values[place] : NULL;
}

static void write_range(ArrayFile *file, const StateArray *array, const KeyRange *range) {
    for (Index i = 0; i < array->count; i++)
        if (slot(range, array, i))
            *slot(range, array, i) = array->values[i];
    if (array->keys)
        comm_sum_array(file->comm, range->values, (int)range->count);
    NETCDF(file, nc_put_vara_double(file->id, range->variable, &range->first, &range->count,
                                    range->values));
}

static void read_range(ArrayFile *file, const StateArray *array, const KeyRange *range) {
    NETCDF(file, nc_get_vara_double(file->id, range->variable, &range->first, &range->count,
                                    range->values));
    comm_broadcast(file->comm, 0, range->values, range->count * sizeof(double));
    for (Index i = 0; i < array->count; i++)
        if (slot(range, array, i))
            array->values[i] = *slot(range, array, i);
}

static void move_array(ArrayFile *file, const StateArray *array,
                       void (*move)(ArrayFile *, const StateArray *, const KeyRange *)) {
    const size_t length = stored_length(file->comm, array);
    for (KeyRange range = {0}; range.first < length; range.first += KEYS_AT_A_TIME) {
        range.variable = array_file_variable(file, variable_name(file, array), 1, length);
        range.count = length - range.first < KEYS_AT_A_TIME ? length - range.first : KEYS_AT_A_TIME;
        range.values = NEW(file->arena, double, range.count);
        move(file, array, &range);
        arena_release(range.values);
    }
}

void array_file_finish(ArrayFile *file, const CheckpointState *state) {
    for (int a = 0; a < state->count; a++)
        move_array(file, &state->arrays[a], write_range);
    const int checksum = array_file_variable(file, "checksum", 1, 1);
    NETCDF(file, nc_put_var_ulonglong(file->id, checksum, &(unsigned long long){0}));
    array_file_close(file);
    NETCDF(file, file_checksum_write(file->path));
}

const StateArray *array_file_read(ArrayFile *file, const CheckpointState *state) {
    for (int a = 0; a < state->count; a++) {
        move_array(file, &state->arrays[a], read_range);
        if (comm_any(file->comm, file->error))
            return &state->arrays[a];
    }
    return NULL;
}

const char *array_file_text(ArrayFile *file, const char *attribute) {
    size_t length = 0;
    NETCDF(file, nc_inq_attlen(file->id, NC_GLOBAL, attribute, &length));
    char *text = NEW(file->arena, char, length + 1);
    NETCDF(file, nc_get_att_text(file->id, NC_GLOBAL, attribute, text));
    return text;
}

double array_file_number(ArrayFile *file, const char *attribute) {
    size_t length = 0;
    double number = 0;
    NETCDF(file, nc_inq_attlen(file->id, NC_GLOBAL, attribute, &length));
    NETCDF(file,
           length == 1 ? nc_get_att_double(file->id, NC_GLOBAL, attribute, &number) : NC_EINVAL);
    return number;
}

// netCDF must not parse a damaged file, so the format's name is looked for in its bytes.
static bool looks_like(const ArrayFile *file, ArrayFileFormat format) {
    FILE *stream = fopen(file->path, "rb");
    if (!stream)
        return false;
    char *start = NEW(file->arena, char, HEADER_BYTES);
    const size_t size = fread(start, 1, HEADER_BYTES, stream), length = strlen(format.name);
    fclose(stream);
    for (size_t at = 0; at + length <= size && strncmp(start, "CDF", 3) == 0; at++)
        if (memcmp(start + at, format.name, length) == 0)
            return true;
    return size == 0;
}

static ArrayFileStatus examine(ArrayFile *file, ArrayFileFormat format) {
    bool whole = false;
    NETCDF(file, file_checksum_verify(file->path, &whole));
    if (!file->error && !whole)
        return looks_like(file, format) ? ARRAY_FILE_DAMAGED : ARRAY_FILE_FOREIGN;
    int id = CLOSED;
    NETCDF(file, nc_open(file->path, NC_NOWRITE, &id));
    file->id = file->error ? CLOSED : id;
    const char *name = array_file_text(file, "format");
    const double version = array_file_number(file, "format_version");
    if (file->error)
        return ARRAY_FILE_UNREADABLE;
    if (strcmp(name, format.name) != 0)
        return ARRAY_FILE_FOREIGN;
    return version > format.version ? ARRAY_FILE_NEWER : ARRAY_FILE_OPEN;
}

ArrayFileStatus array_file_open(Arena *arena, const Comm *comm, const char *path,
                                ArrayFileFormat format, ArrayFile **file) {
    *file = prepare(arena, comm, path);
    ArrayFileStatus file_status = comm->rank == 0 ? examine(*file, format) : ARRAY_FILE_OPEN;
    comm_broadcast(comm, 0, &file_status, sizeof file_status);
    return file_status;
}
