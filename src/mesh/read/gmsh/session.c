#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for memfd_create
#include "mesh/read/gmsh/session.h"

#include <errno.h>
#include <gmshc.h>
#include <locale.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

// Each call's own error flag is ignored: the log has the same errors, with their causes.
#define IGNORED (&(int){0})

enum { LOG_WARNINGS = 2, STOP_MESHING_ON_ERROR = 1 };

struct GmshSession {
    Arena *arena;
    const char *path;
    Report *report;
    const char *callers_locale;
};

const char *gmsh_version(Arena *arena) {
    return arena_format(arena, "Gmsh %d.%d", GMSH_API_VERSION_MAJOR, GMSH_API_VERSION_MINOR);
}

static void close_session(void *handle) {
    const GmshSession *session = handle;
    gmshLoggerStop(IGNORED);
    gmshClear(IGNORED);
    gmshOnelabClear("", IGNORED);
    gmshFinalize(IGNORED);
    setlocale(LC_ALL, session->callers_locale);
}

Status gmsh_open(Arena *arena, const char *path, Report *report, GmshSession **session) {
    const GmshSession opened = {arena, path, report,
                                arena_format(arena, "%s", setlocale(LC_ALL, NULL))};
    *session = COPY(arena, GmshSession, &opened, 1);
    int error = 0;
#if GMSH_API_VERSION_MAJOR > 4 || GMSH_API_VERSION_MINOR >= 9
    gmshInitialize(0, NULL, false, false, &error);
#else
    gmshInitialize(0, NULL, false, &error);
#endif
    if (error)
        return FAIL(report, "Gmsh could not be started; check its installation");
    arena_defer(arena, close_session, *session);
    gmsh_set_option("General.Terminal", 0);
    gmsh_set_option("General.Verbosity", LOG_WARNINGS);
    // An exception from inside the mesher's parallel loops would end the process.
    gmsh_set_option("General.AbortOnError", STOP_MESHING_ON_ERROR);
    // With more threads, the mesh would differ from run to run.
    gmsh_set_option("General.NumThreads", 1);
    gmshLoggerStart(IGNORED);
    return STATUS_OK;
}

void gmsh_set_option(const char *name, double value) {
    gmshOptionSetNumber(name, value, IGNORED);
}

double gmsh_option(const char *name) {
    double value = 0;
    gmshOptionGetNumber(name, &value, IGNORED);
    return value;
}

static void *adopt(Arena *arena, void *from_gmsh) {
    arena_defer(arena, gmshFree, from_gmsh);
    return from_gmsh;
}

const char *gmsh_find_in_log(GmshSession *session, const char *words) {
    char **lines = NULL;
    size_t count = 0;
    gmshLoggerGet(&lines, &count, IGNORED);
    adopt(session->arena, lines);
    const char *found = NULL;
    for (size_t i = 0; i < count; i++) {
        const char *line = adopt(session->arena, lines[i]);
        if (!found && strstr(line, words))
            found = line;
    }
    return found;
}

Status gmsh_check(GmshSession *session, const char *task, const char *remedy) {
    const char *error = gmsh_find_in_log(session, "Error: ");
    if (!error)
        return STATUS_OK;
    return REFUSE(session->report, IN_FILE(session->path), "%s: %s; %s", task,
                  error + strlen("Error: "), remedy);
}

static bool write_all(int file, Bytes bytes) {
    for (size_t done = 0; done < bytes.size;) {
        const ssize_t written = write(file, bytes.data + done, bytes.size - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written < 0 ? 0 : (size_t)written;
    }
    return true;
}

static void close_descriptor(void *handle) {
    int *descriptor = handle;
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

// A file in memory needs no writable folder, and leaves nothing behind if the process is killed.
static Status write_to_memory(GmshSession *session, const Bytes *pieces, int count, int *descriptor,
                              const char **name) {
    *descriptor = memfd_create("gmsh", MFD_CLOEXEC);
    arena_defer(session->arena, close_descriptor, descriptor);
    *name = arena_format(session->arena, "/proc/self/fd/%d", *descriptor);
    bool ready = *descriptor >= 0 && access(*name, R_OK) == 0;
    for (int i = 0; i < count && ready; i++)
        ready = write_all(*descriptor, pieces[i]);
    if (!ready)
        return FAIL(session->report,
                    "cannot hand %s to Gmsh: %s; check the limits on memory and file size",
                    session->path, strerror(errno));
    return STATUS_OK;
}

Status gmsh_file_in_memory(GmshSession *session, const Bytes *pieces, int count,
                           const char **name) {
    return write_to_memory(session, pieces, count, NEW(session->arena, int, 1), name);
}

Status gmsh_read(GmshSession *session, const Bytes *pieces, int count) {
    int *descriptor = NEW(session->arena, int, 1), error = 0;
    const char *name;
    TRY(write_to_memory(session, pieces, count, descriptor, &name));
    gmshOpen(name, &error); // gmshMerge would keep the macros of an earlier script
    close_descriptor(descriptor);
    if (error && !gmsh_find_in_log(session, "Error: "))
        arena_exhausted(session->arena);
    return STATUS_OK;
}

void gmsh_merge(GmshSession *session, const char *name) {
    int error = 0;
    gmshMerge(name, &error);
    if (error && !gmsh_find_in_log(session, "Error: "))
        arena_exhausted(session->arena);
}

void gmsh_add_volumes(Arena *arena, const int *parents, int count) {
    int *loops = NEW(arena, int, count);
    for (int tag = 1; tag <= count; tag++)
        gmshModelGeoAddSurfaceLoop(&tag, 1, tag, IGNORED);
    for (int i = 0; i < count; i++) {
        size_t length = 0;
        loops[length++] = i + 1;
        for (int j = 0; j < count; j++)
            if (parents[j] == i)
                loops[length++] = j + 1;
        gmshModelGeoAddVolume(loops, length, i + 1, IGNORED);
    }
    gmshModelGeoSynchronize(IGNORED);
}

void gmsh_generate(int dimension) {
    int error = 0;
    gmshModelMeshGenerate(dimension, &error);
    if (error)
        gmshLoggerWrite("meshing was broken off, perhaps for lack of memory", "error", IGNORED);
}

int gmsh_dimension(void) {
    return gmshModelGetDimension(IGNORED);
}

double gmsh_diameter(void) {
    Vec3 low = {{0}}, high = {{0}};
    gmshModelGetBoundingBox(-1, -1, &low.x[0], &low.x[1], &low.x[2], &high.x[0], &high.x[1],
                            &high.x[2], IGNORED);
    return vec3_distance(low, high);
}

size_t gmsh_node_count(int dimension) {
    size_t *numbers = NULL, count = 0, unused = 0;
    double *coordinates = NULL, *parameters = NULL;
    gmshModelMeshGetNodes(&numbers, &count, &coordinates, &unused, &parameters, &unused, dimension,
                          -1, false, false, IGNORED);
    gmshFree(numbers);
    gmshFree(coordinates);
    gmshFree(parameters);
    return count;
}

// Once a model is read, only a lack of memory keeps Gmsh from answering.
static void expect_answer(Arena *arena, int error) {
    if (error)
        arena_exhausted(arena);
}

const GmshId *gmsh_entities(Arena *arena, int *count) {
    int *pairs = NULL, error = 0;
    size_t length = 0;
    gmshModelGetEntities(&pairs, &length, -1, &error);
    expect_answer(arena, error);
    *count = (int)(length / 2);
    return COPY(arena, GmshId, adopt(arena, pairs), *count);
}

const int *gmsh_groups_of(Arena *arena, GmshId entity, int *count) {
    int *tags = NULL;
    size_t length = 0;
    gmshModelGetPhysicalGroupsForEntity(entity.dimension, entity.tag, &tags, &length, IGNORED);
    *count = (int)length;
    return adopt(arena, tags);
}

const char *gmsh_group_name(Arena *arena, GmshId group) {
    char *name = NULL;
    gmshModelGetPhysicalName(group.dimension, group.tag, &name, IGNORED);
    if (name && *(const char *)adopt(arena, name))
        return name;
    // Version 2.0 of the format gives its names no dimension.
    return group.dimension < 0 ? "" : gmsh_group_name(arena, (GmshId){-1, group.tag});
}

GmshNodes gmsh_nodes(Arena *arena) {
    size_t *numbers = NULL, count = 0, unused = 0;
    double *coordinates = NULL, *parameters = NULL;
    int error = 0;
    gmshModelMeshGetNodes(&numbers, &count, &coordinates, &unused, &parameters, &unused, -1, -1,
                          false, false, &error);
    expect_answer(arena, error);
    gmshFree(parameters);
    return (GmshNodes){count, adopt(arena, numbers), adopt(arena, coordinates)};
}

const GmshBlock *gmsh_blocks(Arena *arena, GmshId entity, int *count) {
    int *types = NULL, error = 0;
    size_t **numbers = NULL, **nodes = NULL, *counts = NULL, *lengths = NULL, kinds = 0;
    gmshModelMeshGetElements(&types, &kinds, &numbers, &counts, &kinds, &nodes, &lengths, &kinds,
                             entity.dimension, entity.tag, &error);
    expect_answer(arena, error);
    GmshBlock *blocks = NEW(arena, GmshBlock, kinds);
    for (size_t i = 0; i < kinds; i++)
        blocks[i] = (GmshBlock){types[i], counts[i], counts[i] ? lengths[i] / counts[i] : 0,
                                adopt(arena, numbers[i]), adopt(arena, nodes[i])};
    void *const lists[] = {types, numbers, nodes, counts, lengths};
    for (int i = 0; i < LENGTH(lists); i++)
        gmshFree(lists[i]);
    *count = (int)kinds;
    return blocks;
}
