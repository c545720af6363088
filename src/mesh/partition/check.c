// Checks that the equations can be solved on a mesh: its elements have a volume, they meet face to
// face, and every piece of torso is connected to the heart.
#include "mesh/partition/global_mesh.h"

#include "mesh/simplex.h"

static const double FLAT_QUALITY = 1e-10;
static const double OFF_PLANE = 1e-6; // of the mesh's size; above single precision

// "near (1, 2, 3) in region 'lungs' (5)"
static const char *describe_location(Arena *arena, const Mesh *mesh, Index element) {
    const char *name = "";
    for (int i = 0; i < mesh->region_count; i++)
        if (mesh->regions[i].tag == mesh->tags[element])
            name = mesh->regions[i].name;
    const Vec3 centre =
        simplex_centre(mesh->nodes, mesh_element(mesh, element), mesh->dimension + 1);
    return arena_format(arena, "near %s in region %s",
                        mesh_position(arena, mesh->dimension, centre),
                        mesh_label(arena, name, mesh->tags[element]));
}

Status global_mesh_check_flat(const Mesh *mesh, Report *report) {
    const Box box = box_around(mesh->nodes, mesh->node_count);
    for (int k = mesh->dimension; k < 3; k++)
        if (box.high.x[k] - box.low.x[k] > OFF_PLANE * box_longest_side(box))
            return REFUSE(report, IN_FILE(mesh->path), "the mesh has no volume elements, and %s",
                          mesh->dimension == 2
                              ? "its triangles do not lie in a plane z = constant: conduction on a "
                                "surface in 3D is not supported; mesh the volume (in Gmsh, give "
                                "it a Physical Volume), or turn a flat sheet into that plane"
                              : "its lines do not run along x: conduction on a curve is not "
                                "supported; mesh the volume, or lay a straight cable along x");
    return STATUS_OK;
}

// The solvers ignore the coordinates beyond the mesh's dimension.
static void flatten(Mesh *mesh, Report *report) {
    const Box box = box_around(mesh->nodes, mesh->node_count);
    for (int k = mesh->dimension; k < 3; k++) {
        if (fabs(box.low.x[k]) > OFF_PLANE * box_longest_side(box))
            report_warning(report, IN_FILE(mesh->path),
                           "this %dD mesh lies at %c = %g; formulas and points see it at %c = 0",
                           mesh->dimension, "xyz"[k], box.low.x[k], "xyz"[k]);
        for (Index node = 0; node < mesh->node_count; node++)
            mesh->nodes[node].x[k] = 0;
        for (int i = 0; i < mesh->landmark_count; i++)
            mesh->landmarks[i].position.x[k] = 0;
    }
}

static Status check_elements(Arena *arena, const Mesh *mesh, Report *report) {
    Index flat = 0, example = 0;
    for (Index element = 0; element < mesh->element_count; element++)
        if (!(simplex_quality(mesh->nodes, mesh_element(mesh, element), mesh->dimension + 1) >
              FLAT_QUALITY)) {
            flat++;
            example = element;
        }
    if (flat == 0)
        return STATUS_OK;
    static const char *const measures[] = {"", "length", "area", "volume"};
    return REFUSE(report, IN_FILE(mesh->path),
                  "the element %s is degenerate: it has no %s (%d such in all); repair the mesh, "
                  "or make it again",
                  describe_location(arena, mesh, example), measures[mesh->dimension], flat);
}

static Status check_face(Arena *arena, const Mesh *mesh, const Face *face, Report *report) {
    if (face->count > 1 && mesh_element(mesh, face->elements[0])[face->opposite[0]] ==
                               mesh_element(mesh, face->elements[1])[face->opposite[1]])
        return REFUSE(report, IN_FILE(mesh->path),
                      "the element %s is there twice; remove the duplicate elements",
                      describe_location(arena, mesh, face->elements[0]));
    if (face->count > 2)
        return REFUSE(report, IN_FILE(mesh->path),
                      "%d elements share one face %s, so they overlap, or are duplicates or ghost "
                      "cells; repair the mesh, or export it without ghost cells",
                      face->count, describe_location(arena, mesh, face->elements[0]));
    return STATUS_OK;
}

static void add_if_facet(Arena *arena, GlobalMesh *global, const Face *face) {
    const bool first_in_heart = global->materials[face->elements[0]] == MATERIAL_HEART;
    if (face->count == 2 &&
        first_in_heart == (global->materials[face->elements[1]] == MATERIAL_HEART))
        return;
    Facet facet = {.heart_element = face->elements[!first_in_heart],
                   .torso_element = face->elements[first_in_heart]};
    simplex_face(mesh_element(&global->mesh, face->elements[0]), global->mesh.dimension + 1,
                 face->opposite[0], facet.nodes);
    PUSH(arena, global->facets, global->facet_count, facet);
}

// Tells which side of a face an element lies on, with the face oriented by its rising node numbers.
// Each swap of two nodes changes the sign of the element's volume, and so the side.
static bool side_of(const Mesh *mesh, const bool *inverted, Index element, int opposite) {
    Index nodes[MAX_CORNERS - 1] = {0};
    simplex_face(mesh_element(mesh, element), mesh->dimension + 1, opposite, nodes);
    int swaps = inverted[element] + opposite;
    for (int a = 1; a < mesh->dimension; a++)
        for (int b = 0; b < a; b++)
            swaps += nodes[b] > nodes[a];
    return swaps % 2;
}

static bool is_fold(const Mesh *mesh, const bool *inverted, const Face *face) {
    return face->count == 2 && side_of(mesh, inverted, face->elements[0], face->opposite[0]) ==
                                   side_of(mesh, inverted, face->elements[1], face->opposite[1]);
}

static Status find_facets(Arena *arena, GlobalMesh *global, const bool *inverted, Report *report) {
    Index folds = 0, folded_element = 0;
    FaceIterator *iterator = face_iterator_create(arena, &global->mesh, global->stars);
    for (Index node = 0; node < global->mesh.node_count; node++) {
        Index count;
        const Face *faces = faces_at_node(iterator, node, &count);
        for (Index i = 0; i < count; i++) {
            TRY(check_face(arena, &global->mesh, &faces[i], report));
            add_if_facet(arena, global, &faces[i]);
            if (is_fold(&global->mesh, inverted, &faces[i]) && folds++ == 0)
                folded_element = faces[i].elements[0];
        }
    }
    if (folds > 0)
        report_warning(report, IN_FILE(global->mesh.path),
                       "elements fold over each other at %d faces, one %s, and results there are "
                       "unreliable; untangle the mesh, or make it again",
                       folds, describe_location(arena, &global->mesh, folded_element));
    return STATUS_OK;
}

static void join_nodes(const GlobalMesh *global, bool of_heart, Index *pieces) {
    for (Index element = 0; element < global->mesh.element_count; element++) {
        const Index *nodes = mesh_element(&global->mesh, element);
        if ((global->materials[element] == MATERIAL_HEART) == of_heart)
            for (int k = 1; k <= global->mesh.dimension; k++)
                if (pieces[nodes[0]] != pieces[nodes[k]])
                    disjoint_sets_join(pieces, nodes[0], nodes[k]);
    }
}

// A piece of torso that shares no face with the heart has no source and no reference potential, so
// its equations would be singular.
static Status check_contact(Arena *arena, const GlobalMesh *global, const LocalMeshOptions *options,
                            Index *pieces, Report *report) {
    bool *touches = NEW(arena, bool, global->mesh.node_count), any = false;
    for (const Facet *facet = global->facets; facet < global->facets + global->facet_count; facet++)
        if (facet->heart_element != NO_INDEX && facet->torso_element != NO_INDEX)
            any = touches[disjoint_sets_find(pieces, facet->nodes[0])] = true;
    for (Index node = 0; node < global->mesh.node_count; node++) {
        if (!global->in_torso[node] || touches[disjoint_sets_find(pieces, node)])
            continue;
        const Index *element = global->stars.items + global->stars.start[node];
        while (global->materials[*element] == MATERIAL_HEART)
            element++;
        const InputLocation origin = options->torso[global->materials[*element] - 1].origin;
        if (!any)
            return REFUSE(report, origin,
                          "the heart does not touch the torso: they share no face; list the "
                          "regions between them, or mesh them together so that they share nodes "
                          "(in Gmsh, with BooleanFragments or Coherence)");
        return REFUSE(report, origin,
                      "the piece of torso %s does not touch the heart or the rest of the torso; "
                      "list the regions between them, or leave it out",
                      describe_location(arena, &global->mesh, *element));
    }
    return STATUS_OK;
}

static Status check_pieces(Arena *arena, const GlobalMesh *global, const LocalMeshOptions *options,
                           Report *report) {
    Index *pieces = disjoint_sets_create(arena, global->mesh.node_count), count = 0;
    join_nodes(global, false, pieces);
    TRY(check_contact(arena, global, options, pieces, report));
    join_nodes(global, true, pieces);
    for (Index node = 0; node < global->mesh.node_count; node++)
        count += pieces[node] == node;
    if (count > 1)
        report_warning(report, IN_FILE(global->mesh.path),
                       "the body is in %d pieces that share no node, and no current passes "
                       "between them; if they should be one, merge their nodes",
                       count);
    return STATUS_OK;
}

Status global_mesh_check(Arena *arena, GlobalMesh *global, const LocalMeshOptions *options,
                         Report *report) {
    flatten(&global->mesh, report);
    TRY(check_elements(arena, &global->mesh, report));
    const Mesh *mesh = &global->mesh;
    bool *inverted = NEW(arena, bool, mesh->element_count);
    for (Index element = 0; element < mesh->element_count; element++)
        inverted[element] = simplex_signed_measure(mesh->nodes, mesh_element(mesh, element),
                                                   mesh->dimension + 1) < 0;
    TRY(find_facets(arena, global, inverted, report));
    return check_pieces(arena, global, options, report);
}
