// CARP and openCARP: NAME.pts, NAME.elem, and a surface for each NAME.SURFACE.surf.
#include "mesh/read/companion.h"
#include "mesh/read/readers.h"
#include "mesh/read/truncation.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *code;
    Shape shape;
} kinds[] = {
    {"Tt", SHAPE_TETRAHEDRON}, {"Hx", SHAPE_HEXAHEDRON},    {"Pr", SHAPE_PRISM},
    {"Py", SHAPE_PYRAMID},     {"Qd", SHAPE_QUADRILATERAL}, {"Tr", SHAPE_TRIANGLE},
    {"Ln", SHAPE_LINE},        {"Cx", SHAPE_LINE},
};

static Status read_points(Scanner *scanner, MeshBuilder *builder) {
    Index count;
    const Scanner header = *scanner;
    TRY(scan_count(scanner, "nodes", MAX_NODES, sizeof("0 0 0"), &count));
    TRY(scan_end_of_row(scanner));
    for (Index node = 0; node < count; node++) {
        Vec3 position;
        TRY(scan_row(scanner, "nodes", node, count));
        TRY(scan_vector(scanner, "a coordinate", 3, &position));
        TRY(scan_end_of_row(scanner));
        TRY(builder_add_node(builder, node, position, scanner->origin));
    }
    TRY(scan_no_more_rows(scanner, "nodes", count));
    return truncation_check(header, LAST_NUMBER_REAL);
}

// Writers differ in which way they go round the top of a prism or a hexahedron. The right way
// gives the shorter edges between top and base.
static void align_top(const MeshBuilder *builder, int64_t *nodes, int half) {
    Index count;
    const Vec3 *points = builder_nodes(builder, &count);
    for (int k = 0; k < 2 * half; k++)
        if (nodes[k] >= count)
            return;
    int64_t *second = &nodes[half + 1], *last = &nodes[2 * half - 1];
    if (vec3_dot(vec3_sub(points[*second], points[*last]),
                 vec3_sub(points[nodes[1]], points[nodes[half - 1]])) < 0) {
        const int64_t kept = *second;
        *second = *last;
        *last = kept;
    }
}

static Status read_corners(Scanner *scanner, const MeshBuilder *builder, Shape *shape,
                           int64_t *nodes) {
    const Word code = scan_word(scanner);
    int kind = 0;
    while (kind < LENGTH(kinds) && !word_is(code, kinds[kind].code))
        kind++;
    if (kind == LENGTH(kinds))
        return REFUSE(scanner->report, scanner->origin,
                      "elements of the kind '%s' are not supported; use Tt, Hx, Pr, Py, Qd, Tr or "
                      "Ln",
                      word_text(scanner->report->arena, code));
    *shape = kinds[kind].shape;
    const int corners = shape_info[*shape].corners;
    for (int k = 0; k < corners; k++)
        TRY(scan_integer(scanner, "a node number", 0, INT64_MAX, &nodes[k]));
    if (*shape == SHAPE_PRISM || *shape == SHAPE_HEXAHEDRON)
        align_top(builder, nodes, corners / 2);
    return STATUS_OK;
}

static Status read_elements(Scanner *scanner, MeshBuilder *builder, int *highest_tag) {
    const Scanner header = *scanner;
    Index count;
    TRY(scan_count(scanner, "elements", MAX_ELEMENTS, sizeof("Ln 0 1"), &count));
    TRY(scan_end_of_row(scanner));
    bool tagged = false;
    for (Index element = 0; element < count; element++) {
        Shape shape;
        int64_t nodes[MAX_SHAPE_CORNERS] = {0}, tag = UNTAGGED;
        TRY(scan_row(scanner, "elements", element, count));
        TRY(read_corners(scanner, builder, &shape, nodes));
        // A last line that lacks both its tag and its line end has been cut off.
        tagged = scan_has_word(scanner) || (tagged && scanner->at == scanner->end);
        if (tagged)
            TRY(scan_integer(scanner, "a region number", -INT32_MAX, INT32_MAX, &tag));
        TRY(scan_end_of_row(scanner));
        TRY(builder_add_element(builder, shape, nodes, shape_info[shape].corners, (int)tag,
                                scanner->origin));
        *highest_tag = tag > *highest_tag ? (int)tag : *highest_tag;
    }
    TRY(scan_no_more_rows(scanner, "elements", count));
    return truncation_check(header, tagged ? LAST_NUMBER_TAG : LAST_NUMBER_NODE);
}

// A .surf file has one or more blocks, each with a count, an optional title, and the faces.
static Status read_surface(Scanner *scanner, MeshBuilder *builder, int tag, const char *name) {
    const Scanner header = *scanner;
    do {
        Index count;
        TRY(scan_count(scanner, "faces", MAX_ELEMENTS, sizeof("Ln 0 1"), &count));
        for (Index face = 0; face < count; face++) {
            Shape shape;
            int64_t nodes[MAX_SHAPE_CORNERS] = {0};
            TRY(scan_row(scanner, "faces", face, count));
            TRY(read_corners(scanner, builder, &shape, nodes));
            if (shape_info[shape].dimension == 3)
                return REFUSE(scanner->report, scanner->origin,
                              "a surface holds a %s; list only Tr, Qd or Ln",
                              shape_info[shape].name);
            TRY(builder_add_element(builder, shape, nodes, shape_info[shape].corners, tag,
                                    scanner->origin));
        }
    } while (scan_next_row(scanner));
    builder_name_tag(builder, 1, tag, name);
    builder_name_tag(builder, 2, tag, name);
    return truncation_check(header, LAST_NUMBER_NODE);
}

static void close_folder(void *folder) {
    closedir(folder);
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

// The SURFACE of each NAME.SURFACE.surf, in alphabetical order.
static const char **list_surfaces(Arena *arena, const char *path, int *count) {
    const char *prefix = arena_format(arena, "%s.", path_stem(arena, path)), **names = NULL;
    const size_t skipped = strlen(prefix);
    DIR *folder = opendir(path_beside(arena, path, "."));
    if (!folder)
        return NULL;
    arena_defer(arena, close_folder, folder);
    for (const struct dirent *entry; (entry = readdir(folder));) {
        const char *file = entry->d_name;
        if (strncmp(file, prefix, skipped) != 0 ||
            strcmp(path_extension(file + skipped), "surf") != 0)
            continue;
        // NAME.fine.epi.surf and NAME.fine.surf belong to the mesh NAME.fine, if there is one.
        const char *name = path_stem(arena, file + skipped);
        if (!strchr(name, '.') && !companion_find(arena, path_beside(arena, path, file), "elem"))
            PUSH(arena, names, *count, name);
    }
    if (names)
        qsort(names, *count, sizeof(*names), compare_names);
    return names;
}

// A .surf file has no tag, so the surfaces are numbered on from the elements' highest.
static Status read_surfaces(Arena *arena, const MeshSource *source, int highest_tag, Report *report,
                            MeshBuilder *builder) {
    int count = 0;
    const char **names = list_surfaces(arena, source->file, &count);
    const char *stem = path_stem(arena, source->file);
    for (int i = 0; i < count && highest_tag < INT32_MAX; i++) {
        const char *file = arena_format(arena, "%s.%s.surf", stem, names[i]);
        Scanner scanner;
        TRY(scan_open_rows(arena, path_beside(arena, source->file, file), source->origin, report,
                           &scanner, NULL));
        TRY(read_surface(&scanner, builder, ++highest_tag, names[i]));
    }
    return STATUS_OK;
}

Status carp_read(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder) {
    Arena *texts = arena_create(scratch);
    Scanner points, elements;
    int highest_tag = 0;
    TRY(companion_open(texts, source, "pts", report, &points, NULL));
    TRY(companion_open(texts, source, "elem", report, &elements, NULL));
    TRY(read_points(&points, builder));
    TRY(read_elements(&elements, builder, &highest_tag));
    builder_end_listed_elements(builder);
    TRY(read_surfaces(texts, source, highest_tag, report, builder));
    arena_destroy(texts);
    return STATUS_OK;
}
