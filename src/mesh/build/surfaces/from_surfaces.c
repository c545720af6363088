#include "mesh/build/surfaces/from_surfaces.h"

#include "mesh/build/surfaces/cavities.h"
#include "mesh/build/surfaces/nesting.h"
#include "mesh/build/surfaces/remesh.h"
#include "mesh/read/builder.h"
#include "mesh/simplex.h"

// Edges across the heart and along the torso by default: about 2 mm and 25 mm in an adult.
static const double HEART_EDGES = 60, TORSO_EDGES = 24;
static const double ELEMENTS_PER_CUBE = 5, MOST_ELEMENTS = 5e7;
// How far a surface may stray, in edges. Surfaces that come to cross are given the next.
static const double SLACKS[] = {0.05, 0.01, 0.001, 1e-7};

// The triangles of the first `count` shells, tagged from 1.
static Mesh gather(Arena *arena, const Shell *shells, int count) {
    Mesh all = {.path = shells->path, .dimension = 2};
    Index corners = 0;
    for (int i = 0; i < count; i++) {
        const Shell *shell = &shells[i];
        for (Index side = 0; side < 3 * shell->triangle_count; side++)
            PUSH(arena, all.elements, corners, all.node_count + shell->corners[side]);
        for (Index t = 0; t < shell->triangle_count; t++)
            PUSH(arena, all.tags, all.element_count, i + 1);
        for (Index point = 0; point < shell->point_count; point++)
            PUSH(arena, all.nodes, all.node_count, shell->points[point]);
    }
    return all;
}

static Status choose_sizes(Arena *arena, const FillJob *job, const Nest *nest, Report *report,
                           Sizing *sizing) {
    const Mesh heart = gather(arena, nest->shells, nest->heart_count);
    const Mesh body = gather(arena, nest->shells, nest->count);
    const double heart_width = box_longest_side(box_around(heart.nodes, heart.node_count));
    const double body_width = box_longest_side(box_around(body.nodes, body.node_count));
    const double near = job->heart_size > 0 ? job->heart_size : heart_width / HEART_EDGES;
    const double far = !job->torso           ? body_width / 4
                       : job->torso_size > 0 ? job->torso_size
                                             : fmax(near, body_width / TORSO_EDGES);
    *sizing = (Sizing){locator_create(arena, heart.nodes, heart.elements, 3, heart.element_count),
                       fmin(near, far), far};
    double elements = 0;
    for (int i = 0; i < nest->count; i++)
        elements += ELEMENTS_PER_CUBE * nest_volume(nest, nest->shells, i) /
                    pow(i < nest->heart_count ? sizing->near : far, 3);
    if (!(elements <= MOST_ELEMENTS))
        return REFUSE(report, NOWHERE,
                      "edges of %g in a heart %g across, and of %g around it, would give about "
                      "%.2g elements, over the limit of %.2g; give larger sizes, in the unit of "
                      "the STL files",
                      sizing->near, heart_width, far, elements, MOST_ELEMENTS);
    return STATUS_OK;
}

static Shell remesh_one(Arena *arena, const Nest *nest, int shell, Sizing sizing, int attempt) {
    sizing.far = shell < nest->heart_count ? sizing.near : sizing.far;
    return attempt < LENGTH(SLACKS)
               ? shell_remesh(arena, &nest->shells[shell], &sizing, SLACKS[attempt])
               : nest->shells[shell];
}

// This ends, at the latest with the originals, which are known not to cross.
static Shell *remesh_all(Arena *arena, const Nest *nest, Sizing sizing, Report *report) {
    Shell *shells = NEW(arena, Shell, nest->count);
    int *attempts = NEW(arena, int, nest->count);
    for (int i = 0; i < nest->count; i++)
        shells[i] = remesh_one(arena, nest, i, sizing, 0);
    for (Crossing crossing; shells_cross(arena, shells, nest->count, &crossing);) {
        const int a = crossing.shells[0], b = crossing.shells[1];
        const int shell = attempts[a] < attempts[b] ? a : b;
        shells[shell] = remesh_one(arena, nest, shell, sizing, ++attempts[shell]);
        if (attempts[shell] == LENGTH(SLACKS))
            report_warning(report, IN_FILE(shells[shell].path),
                           "a piece of the surface keeps its own triangles, whatever their size, "
                           "since it nearly touches another near %s; widen the gap there",
                           mesh_position(arena, 3, crossing.position));
    }
    return shells;
}

// Gmsh may give up on a space, or fill the wrong side of a surface, without an error.
static Status check_volumes(const Nest *nest, const Shell *shells, const Mesh *mesh,
                            Report *report) {
    for (int tag = REGION_MYOCARDIUM; tag < nest->name_count; tag++) {
        double enclosed = 0, filled = 0;
        for (int i = 0; i < nest->count; i++)
            enclosed += nest->spaces[i].tag == tag ? nest_volume(nest, shells, i) : 0;
        for (Index element = 0; element < mesh->element_count; element++)
            if (mesh->tags[element] == tag)
                filled += simplex_measure(mesh->nodes, mesh_element(mesh, element), 4);
        if (fabs(filled - enclosed) > 1e-6 * enclosed)
            return REFUSE(report, NOWHERE,
                          "Gmsh filled a volume of %g for '%s', whose surfaces enclose %g; look "
                          "for places where they nearly touch or are folded, or try smaller sizes",
                          filled, nest->names[tag], enclosed);
    }
    return STATUS_OK;
}

static Status add_simplices(RawMesh *raw, const Index *nodes, Index count, int corners, int tag) {
    for (const Index *simplex = nodes; simplex < nodes + count * corners; simplex += corners) {
        const int64_t numbers[] = {simplex[0], simplex[1], simplex[2], simplex[corners - 1]};
        TRY(raw_add_element(raw, corners == 4 ? SHAPE_TETRAHEDRON : SHAPE_TRIANGLE, numbers,
                            corners, tag, NOWHERE));
    }
    return STATUS_OK;
}

// Surfaces have the tags from 11.
static Status add_surfaces(Arena *arena, const FillJob *job, const Mesh *body,
                           const Index *neighbours, RawMesh *raw) {
    static const char *const names[SURFACES] = {"lv_endo", "rv_endo", "epi", "body_surface"};
    for (BodySurface which = 0; which < (job->torso ? SURFACES : SURFACE_BODY); which++) {
        Surface surface = {.tag = 11 + (int)which};
        labels_collect(arena, body, neighbours, which, &surface);
        if (surface.count > 0)
            TRY(add_simplices(raw, surface.nodes, surface.count, 3, surface.tag));
        raw_name_tag(raw, 2, surface.tag, names[which]);
    }
    return STATUS_OK;
}

static Status add_regions(const FillJob *job, const Nest *nest, const Mesh *body, RawMesh *raw) {
    for (Index node = 0; node < body->node_count; node++)
        TRY(raw_add_node(raw, node, body->nodes[node], NOWHERE));
    for (int tag = REGION_MYOCARDIUM; tag < nest->name_count; tag++) {
        if (!job->torso && tag != REGION_MYOCARDIUM && tag < REGION_FIRST_ORGAN)
            continue;
        raw_name_tag(raw, 3, tag, nest->names[tag]);
        for (Index element = 0; element < body->element_count; element++)
            if (body->tags[element] == tag)
                TRY(add_simplices(raw, mesh_element(body, element), 1, 4, tag));
    }
    return STATUS_OK;
}

static Status fill(Arena *arena, Arena *scratch, const FillJob *job, Report *report, Mesh *mesh) {
    Nest nest;
    Sizing sizing;
    Mesh body;
    TRY(nest_read(scratch, job, report, &nest));
    TRY(choose_sizes(scratch, job, &nest, report, &sizing));
    if (job->torso)
        report_note(report, "meshing with edges of %.3g in the heart, and up to %.3g in the torso",
                    sizing.near, sizing.far);
    else
        report_note(report, "meshing with edges of %.3g", sizing.near);
    const Shell *shells = remesh_all(scratch, &nest, sizing, report);
    const Mesh triangles = gather(scratch, shells, nest.count);
    TRY(gmsh_fill_spaces(scratch, &triangles, nest.spaces, nest.count, sizing.far, report, &body));
    TRY(check_volumes(&nest, shells, &body, report));
    const Index *neighbours = labels_neighbours(scratch, &body);
    labels_find_cavities(scratch, &body, neighbours, sizing.near, report);
    RawMesh *raw = raw_create(scratch, job->heart, report);
    TRY(add_regions(job, &nest, &body, raw));
    TRY(add_surfaces(scratch, job, &body, neighbours, raw));
    return raw_finish(arena, raw, NULL, NOWHERE, mesh);
}

Status surfaces_fill(Arena *arena, const FillJob *job, Report *report, Mesh *mesh) {
    Arena *scratch = arena_create(arena);
    const Status status = fill(arena, scratch, job, report, mesh);
    arena_destroy(scratch);
    return status;
}
