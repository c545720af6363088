// Checks that the equations can be solved on a mesh: its elements have a volume, they meet face to
// face, and every piece of torso is connected to the heart.
#include "mesh/body.h"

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

Status body_check_flat(const Mesh *mesh, Report *report) {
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

static void add_if_facet(Arena *arena, Body *body, const Face *face) {
    const bool first_in_heart = body->materials[face->elements[0]] == MATERIAL_HEART;
    if (face->count == 2 &&
        first_in_heart == (body->materials[face->elements[1]] == MATERIAL_HEART))
        return;
    Facet facet = {.heart_element = face->elements[!first_in_heart],
                   .torso_element = face->elements[first_in_heart]};
    simplex_face(mesh_element(&body->mesh, face->elements[0]), body->mesh.dimension + 1,
                 face->opposite[0], facet.nodes);
    PUSH(arena, body->facets, body->facet_count, facet);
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

static Status find_facets(Arena *arena, Body *body, const bool *inverted, Report *report) {
    Index folds = 0, folded_element = 0;
    FaceWalk *walk = face_walk_create(arena, &body->mesh, body->stars);
    for (Index node = 0; node < body->mesh.node_count; node++) {
        Index count;
        const Face *faces = face_walk_at(walk, node, &count);
        for (Index i = 0; i < count; i++) {
            TRY(check_face(arena, &body->mesh, &faces[i], report));
            add_if_facet(arena, body, &faces[i]);
            if (is_fold(&body->mesh, inverted, &faces[i]) && folds++ == 0)
                folded_element = faces[i].elements[0];
        }
    }
    if (folds > 0)
        report_warning(report, IN_FILE(body->mesh.path),
                       "elements fold over each other at %d faces, one %s, and results there are "
                       "unreliable; untangle the mesh, or make it again",
                       folds, describe_location(arena, &body->mesh, folded_element));
    return STATUS_OK;
}

static void join_nodes(const Body *body, bool of_heart, Index *pieces) {
    for (Index element = 0; element < body->mesh.element_count; element++) {
        const Index *nodes = mesh_element(&body->mesh, element);
        if ((body->materials[element] == MATERIAL_HEART) == of_heart)
            for (int k = 1; k <= body->mesh.dimension; k++)
                if (pieces[nodes[0]] != pieces[nodes[k]])
                    sets_join(pieces, nodes[0], nodes[k]);
    }
}

// A piece of torso that shares no face with the heart has no source and no reference potential, so
// its equations would be singular.
static Status check_contact(Arena *arena, const Body *body, const BodyPlan *plan, Index *pieces,
                            Report *report) {
    bool *touches = NEW(arena, bool, body->mesh.node_count), any = false;
    for (const Facet *facet = body->facets; facet < body->facets + body->facet_count; facet++)
        if (facet->heart_element != NO_INDEX && facet->torso_element != NO_INDEX)
            any = touches[sets_find(pieces, facet->nodes[0])] = true;
    for (Index node = 0; node < body->mesh.node_count; node++) {
        if (!body->in_torso[node] || touches[sets_find(pieces, node)])
            continue;
        const Index *element = body->stars.items + body->stars.start[node];
        while (body->materials[*element] == MATERIAL_HEART)
            element++;
        const Origin origin = plan->torso[body->materials[*element] - 1].origin;
        if (!any)
            return REFUSE(report, origin,
                          "the heart does not touch the torso: they share no face; list the "
                          "regions between them, or mesh them together so that they share nodes "
                          "(in Gmsh, with BooleanFragments or Coherence)");
        return REFUSE(report, origin,
                      "the piece of torso %s does not touch the heart or the rest of the torso; "
                      "list the regions between them, or leave it out",
                      describe_location(arena, &body->mesh, *element));
    }
    return STATUS_OK;
}

static Status check_pieces(Arena *arena, const Body *body, const BodyPlan *plan, Report *report) {
    Index *pieces = sets_create(arena, body->mesh.node_count), count = 0;
    join_nodes(body, false, pieces);
    TRY(check_contact(arena, body, plan, pieces, report));
    join_nodes(body, true, pieces);
    for (Index node = 0; node < body->mesh.node_count; node++)
        count += pieces[node] == node;
    if (count > 1)
        report_warning(report, IN_FILE(body->mesh.path),
                       "the body is in %d pieces that share no node, and no current passes "
                       "between them; if they should be one, merge their nodes",
                       count);
    return STATUS_OK;
}

Status body_check(Arena *arena, Body *body, const BodyPlan *plan, Report *report) {
    flatten(&body->mesh, report);
    TRY(check_elements(arena, &body->mesh, report));
    const Mesh *mesh = &body->mesh;
    bool *inverted = NEW(arena, bool, mesh->element_count);
    for (Index element = 0; element < mesh->element_count; element++)
        inverted[element] = simplex_signed_measure(mesh->nodes, mesh_element(mesh, element),
                                                   mesh->dimension + 1) < 0;
    TRY(find_facets(arena, body, inverted, report));
    return check_pieces(arena, body, plan, report);
}
