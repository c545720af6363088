#include "mesh/read/vtk/choose_arrays.h"

#include "mesh/read/vtk/decode.h"
#include "mesh/read/vtk/ghosts.h"

#include <string.h>

typedef struct {
    const char **names;
    int count;
} ArrayCandidates;

static bool is_element_scalar(const VtkArray *array, int piece) {
    return array->piece == piece && !vtk_is_ghost_array(array) &&
           array->role == ROLE_ELEMENT_DATA && array->components == 1 &&
           array->type.kind != VALUES_OTHER;
}

static Status inspect_values(const VtkFile *file, const VtkArray *array, bool *whole,
                             double *range) {
    const Index count = file->pieces[array->piece].element_count;
    double *values, low = INFINITY, high = -INFINITY;
    TRY(vtk_decode(file, array, count, &values));
    *whole = true;
    for (Index i = 0; i < count; i++) {
        *whole &= values[i] == floor(values[i]) && fabs(values[i]) <= INT32_MAX;
        low = fmin(low, values[i]);
        high = fmax(high, values[i]);
    }
    *range = high - low;
    arena_release(values);
    return STATUS_OK;
}

// The arrays of an integer type or, if there are none, of reals that are all whole numbers. VTK's
// own bookkeeping, such as vtkOriginalCellIds, does not count.
static Status find_candidates(const VtkFile *file, ArrayCandidates *found) {
    const int piece = vtk_first_filled_piece(file);
    for (int reals = 0; reals < 2 && found->count == 0; reals++)
        for (int i = 0; i < file->array_count; i++) {
            const VtkArray *array = &file->arrays[i];
            if (!is_element_scalar(array, piece) || (array->type.kind == VALUES_REAL) != reals ||
                strncmp(array->name, "vtk", 3) == 0)
                continue;
            bool whole = true;
            double range;
            if (reals)
                TRY(inspect_values(file, array, &whole, &range));
            if (whole)
                PUSH(file->arena, found->names, found->count, array->name);
        }
    return STATUS_OK;
}

static Status find_wanted(const VtkFile *file, const char *wanted, const char **name) {
    const int piece = vtk_first_filled_piece(file);
    ArrayCandidates all = {0};
    for (int i = 0; i < file->array_count; i++) {
        const VtkArray *array = &file->arrays[i];
        if (!is_element_scalar(array, piece))
            continue;
        PUSH(file->arena, all.names, all.count, array->name);
        if (strcmp(array->name, wanted) == 0 || (!*name && text_same(array->name, wanted)))
            *name = array->name;
    }
    if (*name || text_same(wanted, "none"))
        return STATUS_OK;
    if (all.count == 0)
        return REFUSE(file->report, IN_FILE(file->path),
                      "region_array is '%s', but the cells have no array of single numbers; leave "
                      "region_array out",
                      wanted);
    return REFUSE(file->report, IN_FILE(file->path),
                  "region_array is '%s', but the cells have no such array of single numbers; "
                  "choose from %s",
                  wanted, text_join(file->arena, all.names, all.count));
}

// Takes the first candidate that does not merely number the cells.
static Status guess_regions(const VtkFile *file, ArrayCandidates found, const char **name) {
    const int piece = vtk_first_filled_piece(file);
    for (int i = 0; i < found.count && !*name; i++) {
        bool whole;
        double range;
        TRY(inspect_values(file, vtk_find_array(file, piece, ROLE_ELEMENT_DATA, found.names[i]),
                           &whole, &range));
        if (whole && range < MAX_GROUPS && range + 1 != file->pieces[piece].element_count)
            *name = found.names[i];
    }
    report_warning(file->report, IN_FILE(file->path),
                   "the cells have several arrays of integers: %s; a case must name one with "
                   "region_array in [mesh], and this listing is for region_array = %s",
                   text_join(file->arena, found.names, found.count), *name ? *name : "none");
    return STATUS_OK;
}

Status vtk_choose_regions(const VtkFile *file, const char *wanted, bool listing,
                          const char **name) {
    *name = NULL;
    if (wanted)
        return find_wanted(file, wanted, name);
    ArrayCandidates found = {0};
    TRY(find_candidates(file, &found));
    if (found.count > 1 && listing)
        return guess_regions(file, found, name);
    if (found.count > 1)
        return REFUSE(file->report, IN_FILE(file->path),
                      "the cells have several arrays of integers: %s; name the one that holds the "
                      "regions with region_array in [mesh]",
                      text_join(file->arena, found.names, found.count));
    *name = found.count ? found.names[0] : NULL;
    return STATUS_OK;
}

static bool is_named(Arena *arena, const VtkArray *array, const char *const *beginnings) {
    const char *name = text_lower(arena_format(arena, "%s", array->name));
    bool named = false;
    for (; *beginnings; beginnings++)
        named |= strncmp(name, *beginnings, strlen(*beginnings)) == 0;
    return named && !strstr(name, "normal");
}

// The one array of vectors with such a name, or NULL.
static Status find_vectors(const VtkFile *file, ArrayRole role, const char *const *beginnings,
                           const char **name) {
    const int piece = vtk_first_filled_piece(file);
    ArrayCandidates found = {0};
    for (int i = 0; i < file->array_count; i++) {
        const VtkArray *array = &file->arrays[i];
        if (array->piece == piece && array->role == role && array->components == 3 &&
            is_named(file->arena, array, beginnings))
            PUSH(file->arena, found.names, found.count, array->name);
    }
    *name = found.count ? found.names[0] : NULL;
    if (found.count > 1)
        return REFUSE(file->report, IN_FILE(file->path),
                      "several arrays may hold the same directions: %s; keep only one",
                      text_join(file->arena, found.names, found.count));
    return STATUS_OK;
}

static Status read_vectors(const VtkFile *file, ArrayRole role, const char *name, Vec3 **vectors,
                           Index *count) {
    *count = 0;
    for (int p = 0; p < file->piece_count; p++) {
        const VtkPiece *piece = &file->pieces[p];
        const Index tuples = role == ROLE_ELEMENT_DATA ? piece->element_count : piece->point_count;
        double *values;
        TRY(vtk_values(file, p, role, name, 3 * (size_t)tuples, &values));
        const bool *ghosts = NULL; // the mesh keeps ghost points, but not ghost cells
        if (role == ROLE_ELEMENT_DATA)
            TRY(vtk_find_ghosts(file, p, role, &ghosts));
        for (Index i = 0; i < tuples && *count < MAX_ELEMENTS; i++)
            if (!ghosts || !ghosts[i])
                PUSH(file->arena, *vectors, *count,
                     ((Vec3){{values[3 * i], values[3 * i + 1], values[3 * i + 2]}}));
        arena_release(values);
    }
    return STATUS_OK;
}

Status vtk_read_fibres(const VtkFile *file, FibreFile *fibre_file) {
    static const char *const of_fibres[] = {"fib", "f0", NULL};
    static const char *const of_sheets[] = {"sheet", "s0", NULL};
    const char *fibres, *sheets;
    TRY(find_vectors(file, ROLE_ELEMENT_DATA, of_fibres, &fibres));
    fibre_file->at_nodes = !fibres;
    const ArrayRole role = fibres ? ROLE_ELEMENT_DATA : ROLE_POINT_DATA;
    TRY(find_vectors(file, role, of_fibres, &fibres));
    TRY(find_vectors(file, role, of_sheets, &sheets));
    if (!fibres)
        return REFUSE(file->report, IN_FILE(file->path),
                      "the file has no fibres; give its cells or points an array of 3 components "
                      "whose name starts with 'fib' or 'f0'");
    if (sheets)
        TRY(read_vectors(file, role, sheets, &fibre_file->sheets, &fibre_file->count));
    return read_vectors(file, role, fibres, &fibre_file->fibres, &fibre_file->count);
}
