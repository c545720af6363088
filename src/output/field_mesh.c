#include "output/field_mesh.h"

#include "mesh/duplicates.h"
#include "mesh/simplex.h"
#include "mesh/subset.h"
#include "mesh/topology.h"

#include <string.h>

static Selection owned_elements(Arena *arena, const LocalMesh *local_mesh) {
    Selection elements = selection_create(arena, local_mesh->mesh.element_count);
    for (Index element = 0; element < local_mesh->mesh.element_count; element++)
        if (local_mesh->element_owners[element] == local_mesh->comm.rank)
            selection_take(&elements, element);
    return elements;
}

// Viewers take the volume of an inverted element as negative, so its first two corners are swapped.
static int output_corner(const Mesh *mesh, Index element, int corner) {
    const bool swapped =
        corner < 2 &&
        simplex_signed_measure(mesh->nodes, mesh_element(mesh, element), mesh->dimension + 1) < 0;
    return swapped ? 1 - corner : corner;
}

static int corner_opposite(const Mesh *mesh, Index element, const Index *face) {
    int corner = 0;
    while (simplex_has(face, mesh->dimension, mesh_element(mesh, element)[corner]))
        corner++;
    return corner;
}

// For each element, a bit for each corner whose opposite face is on the outer boundary.
static const uint8_t *outer_faces(Arena *arena, const LocalMesh *local_mesh) {
    uint8_t *bits = NEW(arena, uint8_t, local_mesh->mesh.element_count);
    for (const Facet *facet = local_mesh->facets;
         facet < local_mesh->facets + local_mesh->facet_count; facet++) {
        const Index element =
            facet->heart_element == NO_INDEX ? facet->torso_element : facet->heart_element;
        if (facet->heart_element == NO_INDEX || facet->torso_element == NO_INDEX)
            bits[element] |=
                (uint8_t)(1 << corner_opposite(&local_mesh->mesh, element, facet->nodes));
    }
    return bits;
}

// An inner face is listed once, by the element behind it. Each rank can decide this without the
// other element.
static bool lies_behind(const Mesh *mesh, const Index *face, Index node) {
    Index nodes[MAX_CORNERS] = {node};
    memcpy(nodes + 1, face, mesh->dimension * sizeof(Index));
    return simplex_signed_measure(mesh->nodes, nodes, mesh->dimension + 1) > 0;
}

// Readers of Exodus disagree on what the sides of a line element are, so a 1D mesh has none.
static bool has_sides(const Mesh *mesh, const Surface *surface) {
    return mesh->dimension > 1 && surface->corners == mesh->dimension;
}

static SurfaceNode *find_surface_nodes(Arena *arena, const LocalMesh *local_mesh, Index *count) {
    const Mesh *mesh = &local_mesh->mesh;
    Arena *scratch = arena_create(arena);
    Selection seen = selection_create(scratch, mesh->node_count);
    SurfaceNode *nodes = NULL;
    for (int s = 0; s < mesh->surface_count; s++) {
        const Surface *surface = &mesh->surfaces[s];
        selection_clear(&seen);
        for (Index i = 0; i < surface->count * surface->corners && !has_sides(mesh, surface); i++)
            if (surface->nodes[i] < local_mesh->owned_nodes)
                selection_take(&seen, surface->nodes[i]);
        for (Index i = 0; i < seen.count; i++)
            PUSH(arena, nodes, *count,
                 ((SurfaceNode){s, local_mesh->global_node_numbers[seen.items[i]]}));
    }
    arena_destroy(scratch);
    return nodes;
}

static ElementSide *find_sides(Arena *arena, const LocalMesh *local_mesh, const Selection *elements,
                               Index *count) {
    const Mesh *mesh = &local_mesh->mesh;
    const IndexLists stars = topology_stars(arena, mesh);
    const uint8_t *outer = outer_faces(arena, local_mesh);
    ElementSide *sides = NULL;
    for (int s = 0; s < mesh->surface_count; s++) {
        if (!has_sides(mesh, &mesh->surfaces[s]))
            continue;
        const Surface surface = surface_without_duplicates(arena, &mesh->surfaces[s]);
        for (Index i = 0; i < surface.count; i++) {
            const Index *face = mesh_surface_simplex(&surface, i);
            for (Index turn = 0, element = NO_INDEX; turn < 2; turn++) {
                element = topology_find_element(mesh, stars, face, surface.corners, element);
                if (element == NO_INDEX || elements->positions[element] == NO_INDEX)
                    continue;
                const int corner = corner_opposite(mesh, element, face);
                const ElementSide side = {s, elements->positions[element],
                                          output_corner(mesh, element, corner)};
                if (outer[element] >> corner & 1 ||
                    lies_behind(mesh, face, mesh_element(mesh, element)[corner]))
                    PUSH(arena, sides, *count, side);
            }
        }
    }
    return sides;
}

FieldMesh field_mesh_create(Arena *arena, const LocalMesh *local_mesh) {
    const Mesh *mesh = &local_mesh->mesh;
    const int corners = mesh->dimension + 1;
    Arena *scratch = arena_create(arena);
    const Selection elements = owned_elements(scratch, local_mesh);
    GlobalIndex *keys = NEW(arena, GlobalIndex, elements.count * corners);
    for (Index i = 0; i < elements.count * corners; i++) {
        const Index element = elements.items[i / corners];
        keys[i] = local_mesh->global_node_numbers[mesh_element(
            mesh, element)[output_corner(mesh, element, i % corners)]];
    }
    FieldMesh output = {.dimension = mesh->dimension,
                        .point_count = local_mesh->owned_nodes,
                        .element_count = elements.count,
                        .points = mesh->nodes,
                        .point_keys = local_mesh->global_node_numbers,
                        .elements = keys,
                        .tags = selection_gather(arena, &elements, mesh->tags, sizeof(int)),
                        .regions = mesh->regions,
                        .surfaces = mesh->surfaces,
                        .region_count = mesh->region_count,
                        .surface_count = mesh->surface_count};
    const ElementSide *sides = find_sides(scratch, local_mesh, &elements, &output.side_count);
    output.sides = COPY(arena, ElementSide, sides, output.side_count);
    output.surface_nodes = find_surface_nodes(arena, local_mesh, &output.surface_node_count);
    arena_destroy(scratch);
    return output;
}

void field_mesh_add_vectors(Arena *arena, FieldMesh *mesh, const LocalMesh *local_mesh,
                            const char *name, const Vec3 *vectors) {
    NamedValues *fields = NEW(arena, NamedValues, mesh->element_field_count + 3);
    for (int i = 0; i < mesh->element_field_count; i++)
        fields[i] = mesh->element_fields[i];
    for (int k = 0; k < 3; k++) {
        double *values = NEW(arena, double, mesh->element_count);
        for (Index element = 0, output = 0; element < local_mesh->mesh.element_count; element++)
            if (local_mesh->element_owners[element] == local_mesh->comm.rank)
                values[output++] = vectors[element].x[k];
        fields[mesh->element_field_count++] =
            (NamedValues){arena_format(arena, "%s_%c", name, "xyz"[k]), values};
    }
    mesh->element_fields = fields;
}
