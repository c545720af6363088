#include "mesh/survey.h"

#include "base/assert.h"
#include "mesh/simplex.h"

static void add_element(Survey *survey, const Vec3 *points, const Index *nodes, int corners) {
    for (int a = 0; a < corners; a++) {
        box_include(&survey->box, points[nodes[a]]);
        for (int b = 0; b < a; b++) {
            const double length = vec3_distance(points[nodes[a]], points[nodes[b]]);
            survey->shortest_edge = length < survey->shortest_edge ? length : survey->shortest_edge;
            survey->longest_edge = length > survey->longest_edge ? length : survey->longest_edge;
        }
    }
    const double quality = simplex_quality(points, nodes, corners);
    if (quality < survey->least_quality) {
        survey->least_quality = quality;
        survey->worst_place = simplex_centre(points, nodes, corners);
    }
    survey->classes[quality < 1 ? (int)(quality * QUALITY_CLASSES) : QUALITY_CLASSES - 1]++;
    survey->measure += simplex_measure(points, nodes, corners);
    survey->mean_edge += simplex_mean_edge(points, nodes, corners) / survey->elements;
    survey->mean_quality += quality / survey->elements;
}

Survey survey_elements(const Mesh *mesh, const Region *region) {
    Survey survey = {.elements = region ? region->count : mesh->element_count,
                     .box = EMPTY_BOX,
                     .shortest_edge = INFINITY,
                     .least_quality = INFINITY};
    ASSERT(survey.elements > 0);
    for (Index i = 0; i < survey.elements; i++)
        add_element(&survey, mesh->nodes, mesh_element(mesh, region ? region->elements[i] : i),
                    mesh->dimension + 1);
    return survey;
}

double survey_surface(const Mesh *mesh, const Surface *surface) {
    double measure = 0;
    for (Index i = 0; i < surface->count; i++)
        measure += simplex_measure(mesh->nodes, mesh_surface_simplex(surface, i), surface->corners);
    return measure;
}
