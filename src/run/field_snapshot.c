#include "run/field_snapshot.h"

// Stands in for the time of something that has not happened, since viewers cannot show infinity.
static const double NEVER = -1;

// Replaces the mesh's points and elements by those of a subdivision.
static void subdivide(Arena *arena, const PlotMesh *plot, FieldMesh *mesh) {
    int *tags = NEW(arena, int, plot->element_count);
    for (Index k = 0; k < plot->element_count; k++)
        tags[k] = mesh->tags[plot->parents[k]];
    NamedValues *fields = COPY(arena, NamedValues, mesh->element_fields, mesh->element_field_count);
    for (int f = 0; f < mesh->element_field_count; f++) {
        double *values = NEW(arena, double, plot->element_count);
        for (Index k = 0; k < plot->element_count; k++)
            values[k] = fields[f].values[plot->parents[k]];
        fields[f].values = values;
    }
    mesh->point_count = plot->point_count;
    mesh->points = plot->points;
    mesh->point_keys = plot->point_keys;
    mesh->element_count = plot->element_count;
    mesh->elements = plot->elements;
    mesh->tags = tags;
    mesh->element_fields = fields;
    mesh->side_count = mesh->surface_count = 0;
}

static FieldMesh mesh_with_fibres(Arena *arena, const Anatomy *anatomy) {
    const LocalMesh *local_mesh = anatomy->local_mesh;
    FieldMesh mesh = field_mesh_create(arena, local_mesh);
    Vec3 *fibres = NEW(arena, Vec3, local_mesh->mesh.element_count);
    for (Index element = 0; element < local_mesh->mesh.element_count; element++)
        if (local_mesh->materials[element] == MATERIAL_HEART)
            fibres[element] = anatomy->frames[element].axes[AXIS_ALONG];
    field_mesh_add_vectors(arena, &mesh, local_mesh, "fibre", fibres);
    arena_release(fibres);
    return mesh;
}

FieldSnapshot *field_snapshot_create(Arena *arena, const Anatomy *anatomy,
                                     const NodalValues *nodal) {
    static const char *const names[FIELD_KINDS] = {[FIELD_VM] = "vm",
                                                   [FIELD_U] = "u",
                                                   [FIELD_ACTIVATION] = "activation",
                                                   [FIELD_REPOLARISATION] = "repolarisation"};
    FieldSnapshot *snapshot = NEW(arena, FieldSnapshot, 1);
    snapshot->mesh = mesh_with_fibres(arena, anatomy);
    snapshot->plot = plot_mesh_create(arena, nodal);
    if (snapshot->plot.parents)
        subdivide(arena, &snapshot->plot, &snapshot->mesh);
    for (FieldKind kind = 0; kind < FIELD_KINDS; kind++) {
        double *values = snapshot->values[kind] = NEW(arena, double, snapshot->mesh.point_count);
        snapshot->point_fields[kind] = (NamedValues){names[kind], values};
        for (Index i = 0; kind >= FIELD_ACTIVATION && i < snapshot->mesh.point_count; i++)
            values[i] = NEVER;
    }
    return snapshot;
}

static void fill_heart(FieldSnapshot *snapshot, FieldKind kind, const double *at_nodes) {
    if (!at_nodes)
        return;
    double *values = snapshot->values[kind];
    plot_mesh_fill(&snapshot->plot, at_nodes, values);
    for (Index i = 0; i < snapshot->mesh.point_count; i++)
        values[i] = isfinite(values[i]) ? values[i] : NEVER;
}

void field_snapshot_update(FieldSnapshot *snapshot, const Heart *heart, const Torso *torso) {
    for (Index i = 0; torso && i < torso->space->layout->owned; i++)
        snapshot->values[FIELD_U][torso->space->dof_nodes[i]] = torso->u[i];
    fill_heart(snapshot, FIELD_VM, nodal_values_of(snapshot->plot.nodal, heart->v));
    fill_heart(snapshot, FIELD_U, nodal_values_of(snapshot->plot.nodal, heart->u));
    fill_heart(snapshot, FIELD_ACTIVATION, heart->maps.at_nodes.activation);
    fill_heart(snapshot, FIELD_REPOLARISATION, heart->maps.at_nodes.repolarisation);
}
