#include "output/exodus.h"

#include "output/atomic_file.h"
#include "output/exodus_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

// WINDOW is the most points or elements that pass through rank 0 at once.
enum { WINDOW = 1 << 14, EXODUS_TAG = 72, BUFFER_BYTES = 1 << 18 };

static size_t window_size(size_t first, size_t length) {
    return length - first < WINDOW ? length - first : WINDOW;
}

// Writes every `stride`th value at its point's global number. Each point is on one rank, so a sum
// over the ranks gathers a window of them.
static void put_point_values(ExodusWriter *file, int variable, bool in_time, const double *values,
                             int stride) {
    double *window = NEW(file->arena, double, WINDOW);
    const Index *point = file->point_order, *end = point + file->mesh->point_count;
    for (size_t first = 0; first < file->point_count; first += WINDOW) {
        const size_t count = window_size(first, file->point_count);
        memset(window, 0, count * sizeof(double));
        for (; point < end && (size_t)file->mesh->point_keys[*point] < first + count; point++)
            window[file->mesh->point_keys[*point] - first] = values[(size_t)*point * stride];
        MPI_Reduce(file->comm->rank ? window : MPI_IN_PLACE, window, (int)count, MPI_DOUBLE,
                   MPI_SUM, 0, file->comm->mpi_comm);
        const size_t start[] = {file->frame_count, first}, counts[] = {1, count};
        NETCDF(file,
               nc_put_vara_double(file->id, variable, start + !in_time, counts + !in_time, window));
    }
    arena_release(window);
}

// A variable with a row for each element of a block, or for each item of a set.
typedef struct {
    int variable, width;
    bool in_time;
} RowVariable;

static void put_window(ExodusWriter *file, RowVariable rows, size_t first, size_t count,
                       const double *values) {
    const size_t start[] = {file->frame_count, first, 0}, counts[] = {1, count, rows.width};
    NETCDF(file, nc_put_vara_double(file->id, rows.variable, start + !rows.in_time,
                                    counts + !rows.in_time, values));
}

// Writes the ranks' rows one after the other, and releases `values`.
static void put_rows(ExodusWriter *file, const ExodusGroup *group, RowVariable rows,
                     double *values) {
    const Comm *comm = file->comm;
    uint64_t own = group->own, *counts = NEW(file->arena, uint64_t, comm->size);
    MPI_Gather(&own, 1, MPI_UINT64_T, counts, 1, MPI_UINT64_T, 0, comm->mpi_comm);
    for (size_t done = 0; done < own && comm->rank > 0; done += WINDOW)
        MPI_Ssend(values + done * rows.width, (int)window_size(done, own) * rows.width, MPI_DOUBLE,
                  0, EXODUS_TAG, comm->mpi_comm);
    if (comm->rank == 0 && own > 0)
        put_window(file, rows, 0, own, values);
    double *window = NEW(file->arena, double, WINDOW *rows.width);
    for (size_t rank = 1, first = own; rank < (size_t)comm->size; first += counts[rank++])
        for (size_t done = 0; done < counts[rank]; done += WINDOW) {
            const size_t count = window_size(done, counts[rank]);
            MPI_Recv(window, (int)count * rows.width, MPI_DOUBLE, (int)rank, EXODUS_TAG,
                     comm->mpi_comm, MPI_STATUS_IGNORE);
            put_window(file, rows, first + done, count, window);
        }
    arena_release(window);
    arena_release(counts);
    arena_release(values);
}

// Writes a block's connectivity, and stores each element's number in the file in `numbers`. The
// earlier blocks have `before` elements.
static void put_block(ExodusWriter *file, int region, size_t before, double *numbers) {
    const FieldMesh *mesh = file->mesh;
    const ExodusGroup *block = &file->blocks[region];
    const int corners = mesh->dimension + 1;
    double *points = NEW(file->arena, double, block->own *corners);
    for (size_t element = 0, row = 0; element < (size_t)mesh->element_count; element++) {
        if (file->block_of[element] != region)
            continue;
        for (int k = 0; k < corners; k++)
            points[row * corners + k] = (double)mesh->elements[element * corners + k] + 1;
        numbers[element] = (double)(before + block->first + ++row);
    }
    put_rows(file, block,
             (RowVariable){exodus_variable(file, "connect%d", block->number), corners, false},
             points);
}

static void put_side_set(ExodusWriter *file, int surface, const double *numbers) {
    static const int side_opposite[MAX_CORNERS][MAX_CORNERS] = {[2] = {2, 3, 1}, {2, 3, 1, 4}};
    const FieldMesh *mesh = file->mesh;
    const ExodusGroup *set = &file->side_sets[surface];
    double *elements = NEW(file->arena, double, set->own),
           *sides = NEW(file->arena, double, set->own);
    for (Index i = 0, row = 0; i < mesh->side_count; i++)
        if (mesh->sides[i].surface == surface) {
            elements[row] = numbers[mesh->sides[i].element];
            sides[row++] = side_opposite[mesh->dimension][mesh->sides[i].opposite];
        }
    put_rows(file, set, (RowVariable){exodus_variable(file, "elem_ss%d", set->number), 1, false},
             elements);
    put_rows(file, set, (RowVariable){exodus_variable(file, "side_ss%d", set->number), 1, false},
             sides);
}

static void put_node_set(ExodusWriter *file, int surface) {
    const FieldMesh *mesh = file->mesh;
    const ExodusGroup *set = &file->node_sets[surface];
    double *nodes = NEW(file->arena, double, set->own);
    for (Index i = 0, row = 0; i < mesh->surface_node_count; i++)
        if (mesh->surface_nodes[i].surface == surface)
            nodes[row++] = (double)mesh->surface_nodes[i].key + 1;
    put_rows(file, set, (RowVariable){exodus_variable(file, "node_ns%d", set->number), 1, false},
             nodes);
}

static void put_mesh(ExodusWriter *file) {
    const FieldMesh *mesh = file->mesh;
    for (int k = 0; k < file->axes; k++)
        put_point_values(file, exodus_variable(file, "coord%c", "xyz"[k]), false,
                         (const double *)mesh->points + k, 3);
    double *numbers = NEW(file->arena, double, mesh->element_count);
    size_t before = 0;
    for (int i = 0; i < mesh->region_count; before += file->blocks[i++].count)
        if (file->blocks[i].number)
            put_block(file, i, before, numbers);
    for (int i = 0; i < mesh->surface_count; i++)
        if (file->side_sets[i].number)
            put_side_set(file, i, numbers);
    for (int i = 0; i < mesh->surface_count; i++)
        if (file->node_sets[i].number)
            put_node_set(file, i);
    arena_release(numbers);
}

// Later frames copy their values from the first, since the order of the elements is that of the
// ranks that began the file, and a resumed run may have other ranks.
static void put_element_field(ExodusWriter *file, int field, int region) {
    const ExodusGroup *block = &file->blocks[region];
    const RowVariable rows = {
        exodus_variable(file, "vals_elem_var%deb%d", field + 1, block->number), 1, true};
    if (file->frame_count == 0) {
        double *values = NEW(file->arena, double, block->own);
        for (Index element = 0, row = 0; element < file->mesh->element_count; element++)
            if (file->block_of[element] == region)
                values[row++] = file->mesh->element_fields[field].values[element];
        put_rows(file, block, rows, values);
        return;
    }
    double *window = NEW(file->arena, double, WINDOW);
    for (size_t first = 0; first < block->count; first += WINDOW) {
        const size_t count = window_size(first, block->count);
        NETCDF(file, nc_get_vara_double(file->id, rows.variable, (size_t[]){0, first},
                                        (size_t[]){1, count}, window));
        put_window(file, rows, first, count, window);
    }
    arena_release(window);
}

static void close_file(void *handle) {
    ExodusWriter *file = handle;
    const int error = file->id == EXODUS_CLOSED ? NC_NOERR : nc_close(file->id);
    file->error = file->error ? file->error : error;
    file->id = EXODUS_CLOSED;
}

// netCDF has no call to drop frames. Their count is the second four bytes of the file, big-endian.
static int set_frame_count(const ExodusWriter *file) {
    uint8_t bytes[4];
    for (int i = 0; i < 4; i++)
        bytes[i] = (uint8_t)(file->frame_count >> 8 * (3 - i));
    const ssize_t written = pwrite(file->descriptor, bytes, sizeof bytes, sizeof bytes);
    return written == sizeof bytes ? 0 : errno;
}

// An error on rank 0 becomes every rank's error, and the file keeps its complete frames.
static Status agree_on_error(ExodusWriter *file, Report *report) {
    if (file->error && file->id != EXODUS_CLOSED) {
        close_file(file);
        set_frame_count(file);
    }
    const Status status =
        file->error ? FAIL(report,
                           "cannot write %s: %s; free some space, write to "
                           "another disk, or raise output.field_interval",
                           atomic_file_target(file->arena, file->path), nc_strerror(file->error))
                    : STATUS_OK;
    return comm_agree(file->comm, report, status);
}

static void close_descriptor(void *handle) {
    close(((const ExodusWriter *)handle)->descriptor);
}

static int open_descriptor(ExodusWriter *file, int flags) {
    file->descriptor = open(file->path, O_WRONLY | O_CLOEXEC | flags, 0666);
    if (file->descriptor < 0)
        return errno;
    arena_defer(file->arena, close_descriptor, file);
    return 0;
}

static void open_netcdf(ExodusWriter *file, bool create) {
    size_t buffer = BUFFER_BYTES;
    int id = EXODUS_CLOSED, old_fill = 0;
    NETCDF(file, create ? nc__create(file->path, NC_CLOBBER | NC_64BIT_OFFSET, 0, &buffer, &id)
                        : nc__open(file->path, NC_WRITE, &buffer, &id));
    file->id = file->error ? EXODUS_CLOSED : id;
    NETCDF(file, nc_set_fill(file->id, NC_NOFILL, &old_fill));
}

static Status reopen(ExodusWriter *file, double keep_until, Report *report) {
    int format = 0;
    NETCDF(file, open_descriptor(file, 0));
    open_netcdf(file, false);
    NETCDF(file, nc_inq_format(file->id, &format));
    const bool matches = format == NC_FORMAT_64BIT_OFFSET && exodus_matches(file);
    size_t kept = 0;
    for (double time = 0; matches && kept < file->frame_count && !file->error; kept++) {
        NETCDF(file,
               nc_get_var1_double(file->id, exodus_variable(file, "time_whole"), &kept, &time));
        if (time > keep_until)
            break;
    }
    close_file(file);
    if (!matches || file->error)
        return REFUSE(report, IN_FILE(file->path),
                      "the run cannot add to this file: %s; move it away, and the run will start "
                      "a new one",
                      file->error ? nc_strerror(file->error) : "it holds another mesh or fields");
    file->frame_count = kept;
    NETCDF(file, set_frame_count(file));
    open_netcdf(file, false);
    return STATUS_OK;
}

Status exodus_open(Arena *arena, const Comm *comm, const char *path, const FieldMesh *mesh,
                   const NamedValues *point_fields, int field_count, double keep_until,
                   Report *report, ExodusWriter **opened) {
    path = netcdf_path(arena, path);
    ExodusWriter *file = *opened = NEW(arena, ExodusWriter, 1);
    *file = (ExodusWriter){arena, comm, path, mesh, point_fields, field_count, .id = EXODUS_CLOSED};
    arena_defer(arena, close_file, file);
    exodus_count(file);
    if (keep_until >= 0) {
        TRY(comm_agree(comm, report,
                       comm->rank == 0 ? reopen(file, keep_until, report) : STATUS_OK));
        comm_broadcast(comm, 0, &file->frame_count, sizeof file->frame_count);
        if (file->frame_count > 0)
            return agree_on_error(file, report);
        close_file(file);
    } else
        NETCDF(file, open_descriptor(file, O_CREAT));
    open_netcdf(file, true);
    exodus_define(file);
    put_mesh(file);
    NETCDF(file, nc_sync(file->id));
    return agree_on_error(file, report);
}

Status exodus_write(ExodusWriter *file, double time, Report *report) {
    NETCDF(file, nc_put_var1_double(file->id, exodus_variable(file, "time_whole"),
                                    &file->frame_count, &time));
    for (int i = 0; i < file->point_field_count; i++)
        put_point_values(file, exodus_variable(file, "vals_nod_var%d", i + 1), true,
                         file->point_fields[i].values, 1);
    for (int region = 0; region < file->mesh->region_count; region++)
        for (int i = 0; i < file->mesh->element_field_count && file->blocks[region].number; i++)
            put_element_field(file, i, region);
    NETCDF(file, nc_sync(file->id));
    TRY(agree_on_error(file, report));
    file->frame_count++;
    return STATUS_OK;
}

Status exodus_close(ExodusWriter *file, Report *report) {
    close_file(file);
    NETCDF(file, fsync(file->descriptor) == 0 || errno == EINVAL ? 0 : errno);
    return agree_on_error(file, report);
}
