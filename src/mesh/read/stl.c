#include "mesh/read/stl.h"

#include "mesh/read/scanner.h"
#include "mesh/read/shape.h"

#include <string.h>

// A binary file has a title and a count, then for each triangle its normal, its corners and two
// spare bytes.
enum { TITLE_BYTES = 80, HEADER_BYTES = 84, TRIANGLE_BYTES = 50 };

static uint32_t little_endian(const char *bytes) {
    uint32_t value = 0;
    for (int k = 3; k >= 0; k--)
        value = value << 8 | (unsigned char)bytes[k];
    return value;
}

static Status refuse_count(const char *path, Report *report) {
    return REFUSE(report, IN_FILE(path),
                  "the surface has more triangles than the limit of %d; decimate it",
                  MAX_STL_TRIANGLES);
}

static Status read_binary(Arena *arena, Bytes bytes, const char *path, Report *report,
                          TriangleSoup *soup) {
    const uint32_t count = little_endian(bytes.data + TITLE_BYTES);
    const size_t room_for = (bytes.size - HEADER_BYTES) / TRIANGLE_BYTES;
    if (count > room_for)
        return REFUSE(report, IN_FILE(path),
                      "the header claims %u triangles, but the file has room for %zu, so it is cut "
                      "off, or no STL file; copy or export it again",
                      count, room_for);
    if (count > MAX_STL_TRIANGLES)
        return refuse_count(path, report);
    *soup = (TriangleSoup){(Index)count, NEW(arena, Vec3, 3 * count)};
    for (size_t triangle = 0; triangle < count; triangle++)
        for (int k = 0; k < 9; k++) {
            const uint32_t bits =
                little_endian(bytes.data + HEADER_BYTES + triangle * TRIANGLE_BYTES + 4 * (3 + k));
            float coordinate;
            memcpy(&coordinate, &bits, sizeof(coordinate));
            soup->corners[3 * triangle + k / 3].x[k % 3] = coordinate;
        }
    return STATUS_OK;
}

static Status expect(Scanner *scanner, const char *keyword) {
    if (scan_accept(scanner, keyword))
        return STATUS_OK;
    return scan_refuse(scanner, scan_word(scanner),
                       arena_format(scanner->report->arena, "'%s'", keyword));
}

// The normal is skipped, since it is often wrong or not a number.
static Status read_facet(Arena *arena, Scanner *scanner, TriangleSoup *soup) {
    TRY(expect(scanner, "facet"));
    if (scan_accept(scanner, "normal"))
        for (int k = 0; k < 3; k++)
            scan_word(scanner);
    TRY(expect(scanner, "outer"));
    TRY(expect(scanner, "loop"));
    if (soup->count == MAX_STL_TRIANGLES)
        return refuse_count(scanner->origin.file, scanner->report);
    soup->corners = arena_reserve(arena, soup->corners, 3 * (size_t)soup->count + 3, sizeof(Vec3));
    for (int k = 0; k < 3; k++) {
        TRY(expect(scanner, "vertex"));
        TRY(scan_vector(scanner, "a coordinate", 3, &soup->corners[3 * soup->count + k]));
    }
    soup->count++;
    TRY(expect(scanner, "endloop"));
    return expect(scanner, "endfacet");
}

static Status read_text(Arena *arena, Scanner *scanner, TriangleSoup *soup) {
    if (!scan_has_word(scanner))
        return REFUSE(scanner->report, IN_FILE(scanner->origin.file),
                      "the file is empty; export it again");
    if (!scan_accept(scanner, "solid"))
        return REFUSE(scanner->report, IN_FILE(scanner->origin.file),
                      "this is not an STL file, as its text does not start with 'solid'; export "
                      "the surface as STL");
    bool ended = false;
    for (scan_skip_line(scanner); scan_has_word(scanner);) {
        ended = scan_accept(scanner, "endsolid");
        if (ended || scan_accept(scanner, "solid"))
            scan_skip_line(scanner);
        else
            TRY(read_facet(arena, scanner, soup));
    }
    // A cut within a closed surface leaves it open, which is refused later. This is the only sign
    // of a cut between two of them.
    if (!ended)
        report_warning(scanner->report, IN_FILE(scanner->origin.file),
                       "the file does not end with 'endsolid', so it may be cut off; check that no "
                       "part of the surface is missing");
    return STATUS_OK;
}

// A binary file may start with "solid" too. It is told by its size, or by a byte that only text in
// UTF-16 has.
static bool is_binary(Bytes bytes) {
    if (bytes.size < HEADER_BYTES)
        return false;
    const size_t count = little_endian(bytes.data + TITLE_BYTES);
    if (bytes.size == HEADER_BYTES + count * TRIANGLE_BYTES)
        return true;
    const char *start = bytes.data;
    const bool wide =
        (unsigned char)start[0] >= 0xfe || (!start[0] != !start[1] && !start[2] != !start[3]);
    return !wide && (memchr(start, 0, bytes.size) || memchr(start, 0xff, bytes.size));
}

Status stl_read(Arena *arena, const char *path, Report *report, TriangleSoup *soup) {
    Arena *scratch = arena_create(arena);
    Bytes bytes;
    *soup = (TriangleSoup){0};
    TRY(file_read(scratch, path, NOWHERE, MAX_MESH_BYTES, report, &bytes));
    if (is_binary(bytes)) {
        TRY(read_binary(arena, bytes, path, report, soup));
    } else {
        TRY(scan_decode_text(scratch, &bytes, path, report, &(bool){false}));
        Scanner scanner = scanner_create(bytes, path, report);
        TRY(read_text(arena, &scanner, soup));
    }
    arena_destroy(scratch);
    for (Index i = 0; i < 3 * soup->count; i++)
        if (!(vec3_norm(soup->corners[i]) <= LARGEST_COORDINATE))
            return REFUSE(report, IN_FILE(path),
                          "triangle %d has a corner at %s; repair the surface, or export it again",
                          i / 3 + 1, mesh_position(arena, 3, soup->corners[i]));
    return STATUS_OK;
}
