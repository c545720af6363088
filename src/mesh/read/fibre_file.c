#include "mesh/read/fibre_file.h"

#include "mesh/read/truncation.h"
#include "mesh/read/vtk/choose_arrays.h"
#include "mesh/read/vtk/parse.h"

#include <string.h>

static void append(Arena *arena, const Vec3 *vectors, int count, FibreFile *all) {
    Index sheets = all->count;
    if (count > 1)
        PUSH(arena, all->sheets, sheets, vectors[1]);
    PUSH(arena, all->fibres, all->count, vectors[0]);
}

static Status read_row(Arena *arena, Scanner *scanner, int count, int dimension, FibreFile *all) {
    Vec3 vectors[3] = {{{0}}};
    for (int i = 0; i < count; i++)
        TRY(scan_vector(scanner, "a component of a direction", dimension, &vectors[i]));
    append(arena, vectors, count, all);
    return scan_end_of_row(scanner);
}

// CARP's .lon has the number of vectors on a row, which old files leave out, and then the rows.
static Status read_lon(Arena *arena, Scanner *scanner, FibreFile *all) {
    const Scanner header = *scanner;
    int64_t vectors = scan_words_on_row(*scanner) / 3;
    bool more = true;
    if (vectors != 1 && vectors != 2) {
        TRY(scan_integer(scanner, "the number of directions on a row, 1 or 2", 1, 2, &vectors));
        more = scan_next_row(scanner);
    }
    for (; more && all->count <= MAX_ELEMENTS; more = scan_next_row(scanner))
        TRY(read_row(arena, scanner, (int)vectors, 3, all));
    return truncation_check(header, LAST_NUMBER_REAL);
}

static Status read_binary_rows(Arena *arena, Scanner *scanner, Index rows, int count, int dimension,
                               FibreFile *all) {
    const size_t size = dimension * sizeof(double);
    const char *bytes;
    scan_skip_line(scanner);
    TRY(scan_bytes(scanner, "rows", rows, count * size, &bytes));
    for (Index row = 0; row < rows; row++) {
        Vec3 vectors[3] = {{{0}}};
        for (int i = 0; i < count; i++, bytes += size)
            memcpy(vectors[i].x, bytes, size);
        append(arena, vectors, count, all);
    }
    return STATUS_OK;
}

// Chaste's files have the number of rows. A row of .axi has the fibre, and a row of .ortho has a
// vector for each dimension.
static Status read_chaste(Arena *arena, Scanner *scanner, bool binary, bool orthotropic,
                          int dimension, FibreFile *all) {
    const Scanner header = *scanner;
    Index rows;
    TRY(scan_count(scanner, "rows", MAX_ELEMENTS, 2, &rows));
    if (binary)
        return read_binary_rows(arena, scanner, rows, orthotropic ? dimension : 1, dimension, all);
    TRY(scan_end_of_row(scanner));
    for (Index row = 0; row < rows; row++) {
        TRY(scan_row(scanner, "rows", row, rows));
        if (row == 0 && scan_words_on_row(*scanner) == (orthotropic ? 9 : 3))
            dimension = 3; // a flat mesh may have vectors of 3 components
        TRY(read_row(arena, scanner, orthotropic ? dimension : 1, dimension, all));
    }
    TRY(scan_no_more_rows(scanner, "rows", rows));
    return truncation_check(header, LAST_NUMBER_REAL);
}

Status fibre_file_read(Arena *arena, const char *path, InputLocation named_at, int dimension,
                       Report *report, FibreFile *fibre_file) {
    const char *extension = path_extension(path);
    *fibre_file = (FibreFile){0};
    if (text_same(extension, "vtk") || text_same(extension, "vtu") ||
        text_same(extension, "pvtu")) {
        VtkFile file;
        TRY(vtk_file_read(arena, path, named_at, report, &file));
        return vtk_read_fibres(&file, fibre_file);
    }
    Scanner scanner;
    if (text_same(extension, "lon")) {
        TRY(scan_open_rows(arena, path, named_at, report, &scanner, NULL));
        return read_lon(arena, &scanner, fibre_file);
    }
    const bool orthotropic = text_same(extension, "ortho");
    if (!orthotropic && !text_same(extension, "axi"))
        return REFUSE(report, named_at,
                      "'%s' is not a known kind of fibre file; name a .lon, .axi, .ortho, .vtk or "
                      ".vtu file",
                      path);
    bool binary;
    TRY(scan_open_rows(arena, path, named_at, report, &scanner, &binary));
    return read_chaste(arena, &scanner, binary, orthotropic, dimension, fibre_file);
}
