#include "run/field_snapshot.h"

#include "fem/subdivision.h"
#include "mesh/simplex.h"

#include <string.h>

static const double NEVER = -1; // in place of a time

enum { FIELD_VM, FIELD_U, FIELD_ACTIVATION, FIELD_REPOLARISATION, FIELDS };

// The points are the local mesh's owned nodes, and then a discontinuous heart's own.
struct Painter {
    const Heart *heart;
    const Torso *torso;
    const NodalValues *nodal;
    const Activation *activation;
    Index heart_offset;
    double *values[FIELDS];
    double *with_ghosts, *meeting; // for a discontinuous heart, by entry and by owned node
    NamedValues named[FIELDS];
    Picture picture;
};

static void add_heart_points(Arena *arena, const NodalValues *nodal, FieldMesh *drawn) {
    const Space *space = nodal->space;
    const Index first = drawn->point_count;
    const int size = space->basis->size;
    drawn->point_count += space->layout->owned;
    Vec3 *points = NEW(arena, Vec3, drawn->point_count);
    GlobalIndex *keys = NEW(arena, GlobalIndex, drawn->point_count);
    memcpy(points, drawn->points, first * sizeof(Vec3));
    memcpy(keys, drawn->point_keys, first * sizeof(GlobalIndex));
    for (Index i = 0; i < space->layout->owned; i++) {
        ElementPoint site = {.element = space->elements[i / size]};
        basis_node(nodal->basis, i % size, site.weights);
        points[first + i] = element_point_position(&space->local_mesh->mesh, site);
        keys[first + i] = space->local_mesh->whole.nodes + space->layout->keys[i];
    }
    drawn->points = points;
    drawn->point_keys = keys;
}

static void draw_small_elements(const Space *space, const ElementSubdivision *lattice,
                                Index element, GlobalIndex *keys) {
    const Mesh *mesh = &space->local_mesh->mesh;
    const int corners = mesh->dimension + 1;
    const bool inverted =
        simplex_signed_measure(mesh->nodes, mesh_element(mesh, element), corners) < 0;
    for (int k = 0; k < lattice->count * corners; k++) {
        const int corner = inverted && k % corners < 2 ? 1 - k % corners : k % corners;
        const Index entry = space_dofs(space, element)[lattice->nodes[k / corners][corner]];
        keys[k] = space->local_mesh->whole.nodes + space->layout->keys[entry];
    }
}

// Returns the element of the plain mesh that each new one lies in.
static Index *subdivide_heart(Arena *arena, const NodalValues *nodal, FieldMesh *drawn) {
    const Space *space = nodal->space;
    const LocalMesh *local_mesh = space->local_mesh;
    const size_t corners = drawn->dimension + 1;
    const ElementSubdivision lattice = element_subdivision(nodal->basis);
    const size_t most = (size_t)space->element_count * lattice.count + drawn->element_count;
    GlobalIndex *keys = NEW(arena, GlobalIndex, most * corners);
    Index *parents = NEW(arena, Index, most), count = 0;
    for (Index element = 0, plain = 0; element < local_mesh->mesh.element_count; element++) {
        if (local_mesh->element_owners[element] != local_mesh->comm.rank)
            continue;
        if (space_has(space, element))
            draw_small_elements(space, &lattice, element, keys + count * corners);
        else
            memcpy(keys + count * corners, drawn->elements + plain * corners,
                   corners * sizeof(GlobalIndex));
        for (int k = space_has(space, element) ? lattice.count : 1; k > 0; k--)
            parents[count++] = plain;
        plain++;
    }
    drawn->elements = keys;
    drawn->element_count = count;
    drawn->side_count = drawn->surface_count = 0;
    return parents;
}

static void inherit(Arena *arena, const Index *parents, FieldMesh *drawn) {
    int *tags = NEW(arena, int, drawn->element_count);
    for (Index k = 0; k < drawn->element_count; k++)
        tags[k] = drawn->tags[parents[k]];
    NamedValues *fields =
        COPY(arena, NamedValues, drawn->element_fields, drawn->element_field_count);
    for (int f = 0; f < drawn->element_field_count; f++) {
        double *values = NEW(arena, double, drawn->element_count);
        for (Index k = 0; k < drawn->element_count; k++)
            values[k] = fields[f].values[parents[k]];
        fields[f].values = values;
    }
    drawn->tags = tags;
    drawn->element_fields = fields;
}

static FieldMesh draw_mesh(Arena *arena, const Scene *scene, const NodalValues *nodal) {
    const LocalMesh *local_mesh = scene->local_mesh;
    FieldMesh drawn = field_mesh_create(arena, local_mesh);
    Vec3 *fibres = NEW(arena, Vec3, local_mesh->mesh.element_count);
    for (Index element = 0; element < local_mesh->mesh.element_count; element++)
        if (local_mesh->materials[element] == MATERIAL_HEART)
            fibres[element] = scene->anatomy->frames[element].axes[AXIS_ALONG];
    field_mesh_add_vectors(arena, &drawn, local_mesh, "fibre", fibres);
    arena_release(fibres);
    if (!nodal->space->continuous) {
        add_heart_points(arena, nodal, &drawn);
        inherit(arena, subdivide_heart(arena, nodal, &drawn), &drawn);
    }
    return drawn;
}

Painter *painter_create(Arena *arena, const Coupling *coupling, const NodalValues *nodal,
                        const Activation *activation) {
    static const char *const names[FIELDS] = {"vm", "u", "activation", "repolarisation"};
    const Scene *scene = coupling->heart->scene;
    Painter *painter = NEW(arena, Painter, 1);
    *painter =
        (Painter){.heart = coupling->heart,
                  .torso = coupling->torso,
                  .nodal = nodal,
                  .activation = activation,
                  .heart_offset = nodal->space->continuous ? 0 : scene->local_mesh->owned_nodes,
                  .picture = {draw_mesh(arena, scene, nodal), painter->named, FIELDS}};
    if (!nodal->space->continuous) {
        painter->with_ghosts = vector_create(arena, nodal->space->layout);
        painter->meeting = NEW(arena, double, scene->local_mesh->owned_nodes);
    }
    const Index count = painter->picture.mesh.point_count;
    for (int f = 0; f < FIELDS; f++) {
        painter->values[f] = NEW(arena, double, count);
        painter->named[f] = (NamedValues){names[f], painter->values[f]};
        for (Index i = 0; f >= FIELD_ACTIVATION && i < count; i++)
            painter->values[f][i] = NEVER;
    }
    return painter;
}

// No drawn element uses the nodes inside a discontinuous heart, but ranges and profiles see them.
// Each gets the mean of the elements that meet there.
static void paint_inner_nodes(const Painter *painter, const double *values, double *painted) {
    const Space *space = painter->nodal->space;
    const Basis *basis = painter->nodal->basis;
    const LocalMesh *local_mesh = space->local_mesh;
    vector_copy(space->layout, values, painter->with_ghosts);
    layout_update(space->layout, painter->with_ghosts);
    memset(painter->meeting, 0, local_mesh->owned_nodes * sizeof(double));
    for (Index i = 0; i < space->layout->local; i++)
        for (int k = 0; k <= basis->dimension; k++) {
            const Index node = mesh_element(&local_mesh->mesh, space->elements[i / basis->size])[k];
            if (basis->powers[i % basis->size][k] == basis->degree &&
                node < local_mesh->owned_nodes && !local_mesh->in_torso[node])
                painted[node] =
                    (painter->meeting[node]++ > 0 ? painted[node] : 0) + painter->with_ghosts[i];
        }
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        if (painter->meeting[node] > 0)
            painted[node] =
                isfinite(painted[node]) ? painted[node] / painter->meeting[node] : NEVER;
}

static void paint_heart(const Painter *painter, int field, const double *values) {
    if (values && painter->with_ghosts)
        paint_inner_nodes(painter, values, painter->values[field]);
    for (Index i = 0; values && i < painter->heart->space->layout->owned; i++)
        painter->values[field][painter->heart_offset + i] = isfinite(values[i]) ? values[i] : NEVER;
}

const Picture *painter_paint(Painter *painter) {
    const Torso *torso = painter->torso;
    for (Index i = 0; torso && i < torso->space->layout->owned; i++)
        painter->values[FIELD_U][torso->space->dof_nodes[i]] = torso->u[i];
    paint_heart(painter, FIELD_VM, nodal_values_of(painter->nodal, painter->heart->v));
    paint_heart(painter, FIELD_U, nodal_values_of(painter->nodal, painter->heart->u));
    paint_heart(painter, FIELD_ACTIVATION, activation_times(painter->activation));
    paint_heart(painter, FIELD_REPOLARISATION, repolarisation_times(painter->activation));
    return &painter->picture;
}
