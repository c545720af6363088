#include "mesh/statistics.h"

#include "base/assert.h"
#include "mesh/simplex.h"

static void add_element(MeshStatistics *statistics, const Vec3 *points, const Index *nodes,
                        int corners) {
    for (int a = 0; a < corners; a++) {
        box_include(&statistics->box, points[nodes[a]]);
        for (int b = 0; b < a; b++) {
            const double length = vec3_distance(points[nodes[a]], points[nodes[b]]);
            statistics->shortest_edge =
                length < statistics->shortest_edge ? length : statistics->shortest_edge;
            statistics->longest_edge =
                length > statistics->longest_edge ? length : statistics->longest_edge;
        }
    }
    const double quality = simplex_quality(points, nodes, corners);
    if (quality < statistics->least_quality) {
        statistics->least_quality = quality;
        statistics->worst_place = simplex_centre(points, nodes, corners);
    }
    statistics->histogram[quality < 1 ? (int)(quality * QUALITY_BINS) : QUALITY_BINS - 1]++;
    statistics->measure += simplex_measure(points, nodes, corners);
    statistics->mean_edge += simplex_mean_edge(points, nodes, corners) / statistics->elements;
    statistics->mean_quality += quality / statistics->elements;
}

MeshStatistics mesh_statistics(const Mesh *mesh, const Region *region) {
    MeshStatistics statistics = {.elements = region ? region->count : mesh->element_count,
                                 .box = EMPTY_BOX,
                                 .shortest_edge = INFINITY,
                                 .least_quality = INFINITY};
    ASSERT(statistics.elements > 0);
    for (Index i = 0; i < statistics.elements; i++)
        add_element(&statistics, mesh->nodes, mesh_element(mesh, region ? region->elements[i] : i),
                    mesh->dimension + 1);
    return statistics;
}

double surface_measure(const Mesh *mesh, const Surface *surface) {
    double measure = 0;
    for (Index i = 0; i < surface->count; i++)
        measure += simplex_measure(mesh->nodes, mesh_surface_simplex(surface, i), surface->corners);
    return measure;
}
