// The counts, sizes and checksum of the global mesh.
#include "mesh/partition/global_mesh.h"

#include "base/text.h"
#include "mesh/simplex.h"

// A name counts with the bytes that it has in the file.
static Checksum add_name(Arena *arena, Checksum sum, const Mesh *mesh, const char *name) {
    return checksum_text(sum,
                         mesh->names_in_windows_1252 ? text_in_windows_1252(arena, name) : name);
}

// Checkpoints and lead fields store this value, so what it covers must not change.
static Checksum global_mesh_checksum(Arena *arena, const GlobalMesh *global) {
    const Mesh *mesh = &global->mesh;
    const size_t elements = mesh->element_count;
    Checksum sum = checksum_bytes(0, mesh->nodes, mesh->node_count * sizeof(Vec3));
    sum = checksum_bytes(sum, mesh->elements, elements * (mesh->dimension + 1) * sizeof(Index));
    sum = checksum_bytes(sum, global->materials, elements * sizeof(int));
    sum = checksum_bytes(sum, mesh->fibres, mesh->fibres ? elements * sizeof(Vec3) : 0);
    sum = checksum_bytes(sum, mesh->sheets, mesh->sheets ? elements * sizeof(Vec3) : 0);
    for (int i = 0; i < mesh->region_count; i++) {
        const Region *region = &mesh->regions[i];
        sum = checksum_bytes(add_name(arena, sum, mesh, region->name), &region->tag, sizeof(int));
        sum = checksum_bytes(sum, region->elements, region->count * sizeof(Index));
    }
    for (int i = 0; i < mesh->surface_count; i++) {
        const Surface *surface = &mesh->surfaces[i];
        sum = checksum_bytes(add_name(arena, sum, mesh, surface->name), &surface->tag, sizeof(int));
        sum =
            checksum_bytes(sum, surface->nodes, surface->count * sizeof(Index) * surface->corners);
    }
    return sum;
}

static void measure_heart(const GlobalMesh *global, MeshSummary *summary) {
    const Mesh *mesh = &global->mesh;
    const int corners = mesh->dimension + 1;
    for (Index element = 0; element < mesh->element_count; element++)
        if (global->materials[element] == MATERIAL_HEART) {
            summary->heart_elements++;
            summary->heart_edge +=
                simplex_mean_edge(mesh->nodes, mesh_element(mesh, element), corners);
            summary->heart_volume +=
                simplex_measure(mesh->nodes, mesh_element(mesh, element), corners);
        }
    summary->heart_edge /= (double)summary->heart_elements;
    for (const Facet *facet = global->facets; facet < global->facets + global->facet_count; facet++)
        if (facet->heart_element != NO_INDEX && facet->torso_element != NO_INDEX) {
            summary->interface_facets++;
            summary->interface_area += simplex_measure(mesh->nodes, facet->nodes, corners - 1);
        }
}

// A human heart is about 12 cm long, and the nearest wrong unit makes that 1.2 or 120. Cables may
// be longer, and slabs of tissue much smaller.
static void warn_of_unit(const GlobalMesh *global, const LocalMeshOptions *options,
                         Report *report) {
    const double length = box_longest_side(global->summary.heart_box),
                 size = length * options->scale;
    const double least =
        global->mesh.dimension == 3 && global->summary.torso_elements > 0 ? 1.5 : 0.05;
    const double most = global->mesh.dimension == 1 ? 100 : 30;
    if (!options->scale_origin.file || (size >= least && size <= most))
        return;
    const char *likely = length > 500 ? "um" : length > 30 ? "mm" : length > 0.5 ? "cm" : "m";
    report_warning(report, options->scale_origin,
                   "with this unit the heart is %.4g cm long, and a human one is about 12; check "
                   "the mesh's unit, for which its size suggests %s",
                   size, likely);
}

void global_mesh_summarise(GlobalMesh *global, const LocalMeshOptions *options, Report *report) {
    const Mesh *mesh = &global->mesh;
    MeshSummary *summary = &global->summary;
    *summary = (MeshSummary){.nodes = mesh->node_count,
                             .elements = mesh->element_count,
                             .box = box_around(mesh->nodes, mesh->node_count),
                             .heart_box = EMPTY_BOX,
                             .checksum = global_mesh_checksum(report->arena, global)};
    for (Index node = 0; node < mesh->node_count; node++) {
        summary->heart_nodes += global->in_heart[node];
        summary->torso_nodes += global->in_torso[node];
        if (global->in_heart[node])
            box_include(&summary->heart_box, mesh->nodes[node]);
    }
    measure_heart(global, summary);
    summary->torso_elements = summary->elements - summary->heart_elements;
    warn_of_unit(global, options, report);
}
