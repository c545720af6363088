// The surfaces are read and nested, remeshed to the wanted size, and filled with tetrahedra by
// Gmsh. The ventricles' cavities, the endocardium and the epicardium are then found in that mesh.
#include "mesh/build/surfaces/from_surfaces.h"

#include "mesh/build/surfaces/cavities.h"
#include "mesh/build/surfaces/nesting.h"
#include "mesh/build/surfaces/remesh.h"
#include "mesh/read/builder.h"
#include "mesh/simplex.h"

// The default number of edges across the heart and along the torso. In an adult they are about 2 mm
// and 25 mm long.
static const double HEART_EDGES = 60, TORSO_EDGES = 24;
static const double ELEMENTS_PER_CUBE = 5, MOST_ELEMENTS = 5e7;
// How far a remeshed surface may deviate from its original, in edge lengths. A surface that comes
// to intersect another is remeshed with the next value.
static const double SLACKS[] = {0.05, 0.01, 0.001, 1e-7};

// Joins the first `count` surfaces into one mesh of triangles, in which surface i has the tag i +
// 1.
static Mesh merge_triangles(Arena *arena, const ClosedSurface *surfaces, int count) {
    Mesh all = {.path = surfaces->path, .dimension = 2};
    Index corners = 0;
    for (int i = 0; i < count; i++) {
        const ClosedSurface *closed = &surfaces[i];
        for (Index half_edge = 0; half_edge < 3 * closed->triangle_count; half_edge++)
            PUSH(arena, all.elements, corners, all.node_count + closed->corners[half_edge]);
        for (Index t = 0; t < closed->triangle_count; t++)
            PUSH(arena, all.tags, all.element_count, i + 1);
        for (Index point = 0; point < closed->point_count; point++)
            PUSH(arena, all.nodes, all.node_count, closed->points[point]);
    }
    return all;
}

static Status choose_sizes(Arena *arena, const SurfaceMeshOptions *options,
                           const NestedSurfaces *nested, Report *report, SizeField *size_field) {
    const Mesh heart = merge_triangles(arena, nested->surfaces, nested->heart_count);
    const Mesh body = merge_triangles(arena, nested->surfaces, nested->count);
    const double heart_width = box_longest_side(box_around(heart.nodes, heart.node_count));
    const double body_width = box_longest_side(box_around(body.nodes, body.node_count));
    const double near = options->heart_size > 0 ? options->heart_size : heart_width / HEART_EDGES;
    const double far = !options->torso           ? body_width / 4
                       : options->torso_size > 0 ? options->torso_size
                                                 : fmax(near, body_width / TORSO_EDGES);
    *size_field =
        (SizeField){locator_create(arena, heart.nodes, heart.elements, 3, heart.element_count),
                    fmin(near, far), far};
    double elements = 0;
    for (int i = 0; i < nested->count; i++)
        elements += ELEMENTS_PER_CUBE * subdomain_volume(nested, nested->surfaces, i) /
                    pow(i < nested->heart_count ? size_field->near : far, 3);
    if (!(elements <= MOST_ELEMENTS))
        return REFUSE(report, NOWHERE,
                      "edges of %g in a heart %g across, and of %g around it, would give about "
                      "%.2g elements, over the limit of %.2g; give larger sizes, in the unit of "
                      "the STL files",
                      size_field->near, heart_width, far, elements, MOST_ELEMENTS);
    return STATUS_OK;
}

static ClosedSurface remesh_one(Arena *arena, const NestedSurfaces *nested, int closed,
                                SizeField size_field, int attempt) {
    size_field.far = closed < nested->heart_count ? size_field.near : size_field.far;
    return attempt < LENGTH(SLACKS) ? closed_surface_remesh(arena, &nested->surfaces[closed],
                                                            &size_field, SLACKS[attempt])
                                    : nested->surfaces[closed];
}

// The loop ends at the latest with the original surfaces, which are known not to intersect.
static ClosedSurface *remesh_all(Arena *arena, const NestedSurfaces *nested, SizeField size_field,
                                 Report *report) {
    ClosedSurface *surfaces = NEW(arena, ClosedSurface, nested->count);
    int *attempts = NEW(arena, int, nested->count);
    for (int i = 0; i < nested->count; i++)
        surfaces[i] = remesh_one(arena, nested, i, size_field, 0);
    for (Intersection intersection;
         closed_surfaces_intersect(arena, surfaces, nested->count, &intersection);) {
        const int a = intersection.surfaces[0], b = intersection.surfaces[1];
        const int closed = attempts[a] < attempts[b] ? a : b;
        surfaces[closed] = remesh_one(arena, nested, closed, size_field, ++attempts[closed]);
        if (attempts[closed] == LENGTH(SLACKS))
            report_warning(report, IN_FILE(surfaces[closed].path),
                           "a piece of the surface keeps its own triangles, whatever their size, "
                           "since it nearly touches another near %s; widen the gap there",
                           mesh_position(arena, 3, intersection.position));
    }
    return surfaces;
}

// Gmsh may give up on a subdomain, or fill the wrong side of a surface, without an error.
static Status check_volumes(const NestedSurfaces *nested, const ClosedSurface *surfaces,
                            const Mesh *mesh, Report *report) {
    for (int tag = REGION_MYOCARDIUM; tag < nested->name_count; tag++) {
        double enclosed = 0, filled = 0;
        for (int i = 0; i < nested->count; i++)
            enclosed +=
                nested->subdomains[i].tag == tag ? subdomain_volume(nested, surfaces, i) : 0;
        for (Index element = 0; element < mesh->element_count; element++)
            if (mesh->tags[element] == tag)
                filled += simplex_measure(mesh->nodes, mesh_element(mesh, element), 4);
        if (fabs(filled - enclosed) > 1e-6 * enclosed)
            return REFUSE(report, NOWHERE,
                          "Gmsh filled a volume of %g for '%s', whose surfaces enclose %g; look "
                          "for places where they nearly touch or are folded, or try smaller sizes",
                          filled, nested->names[tag], enclosed);
    }
    return STATUS_OK;
}

static Status add_simplices(MeshBuilder *builder, const Index *nodes, Index count, int corners,
                            int tag) {
    for (const Index *simplex = nodes; simplex < nodes + count * corners; simplex += corners) {
        const int64_t numbers[] = {simplex[0], simplex[1], simplex[2], simplex[corners - 1]};
        TRY(builder_add_element(builder, corners == 4 ? SHAPE_TETRAHEDRON : SHAPE_TRIANGLE, numbers,
                                corners, tag, NOWHERE));
    }
    return STATUS_OK;
}

// The surfaces' tags start at 11.
static Status add_surfaces(Arena *arena, const SurfaceMeshOptions *options, const Mesh *body,
                           const Index *neighbours, MeshBuilder *builder) {
    static const char *const names[SURFACES] = {"lv_endo", "rv_endo", "epi", "body_surface"};
    for (BodySurface which = 0; which < (options->torso ? SURFACES : SURFACE_BODY); which++) {
        Surface surface = {.tag = 11 + (int)which};
        body_surface_collect(arena, body, neighbours, which, &surface);
        if (surface.count > 0)
            TRY(add_simplices(builder, surface.nodes, surface.count, 3, surface.tag));
        builder_name_tag(builder, 2, surface.tag, names[which]);
    }
    return STATUS_OK;
}

static Status add_regions(const SurfaceMeshOptions *options, const NestedSurfaces *nested,
                          const Mesh *body, MeshBuilder *builder) {
    for (Index node = 0; node < body->node_count; node++)
        TRY(builder_add_node(builder, node, body->nodes[node], NOWHERE));
    for (int tag = REGION_MYOCARDIUM; tag < nested->name_count; tag++) {
        if (!options->torso && tag != REGION_MYOCARDIUM && tag < REGION_FIRST_ORGAN)
            continue;
        builder_name_tag(builder, 3, tag, nested->names[tag]);
        for (Index element = 0; element < body->element_count; element++)
            if (body->tags[element] == tag)
                TRY(add_simplices(builder, mesh_element(body, element), 1, 4, tag));
    }
    return STATUS_OK;
}

static Status fill(Arena *arena, Arena *scratch, const SurfaceMeshOptions *options, Report *report,
                   Mesh *mesh) {
    NestedSurfaces nested;
    SizeField size_field;
    Mesh body;
    TRY(nested_surfaces_read(scratch, options, report, &nested));
    TRY(choose_sizes(scratch, options, &nested, report, &size_field));
    if (options->torso)
        report_note(report, "meshing with edges of %.3g in the heart, and up to %.3g in the torso",
                    size_field.near, size_field.far);
    else
        report_note(report, "meshing with edges of %.3g", size_field.near);
    const ClosedSurface *surfaces = remesh_all(scratch, &nested, size_field, report);
    const Mesh triangles = merge_triangles(scratch, surfaces, nested.count);
    TRY(tetrahedralise(scratch, &triangles, nested.subdomains, nested.count, size_field.far, report,
                       &body));
    TRY(check_volumes(&nested, surfaces, &body, report));
    const Index *neighbours = face_neighbours(scratch, &body);
    cavities_find(scratch, &body, neighbours, size_field.near, report);
    MeshBuilder *builder = builder_create(scratch, options->heart, report);
    TRY(add_regions(options, &nested, &body, builder));
    TRY(add_surfaces(scratch, options, &body, neighbours, builder));
    return builder_finish(arena, builder, NULL, NOWHERE, mesh);
}

Status mesh_from_surfaces(Arena *arena, const SurfaceMeshOptions *options, Report *report,
                          Mesh *mesh) {
    Arena *scratch = arena_create(arena);
    const Status status = fill(arena, scratch, options, report, mesh);
    arena_destroy(scratch);
    return status;
}
