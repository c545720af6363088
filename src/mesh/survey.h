// The size and quality of a mesh's regions, for its user.
#pragma once

#include "mesh/mesh.h"

enum { QUALITY_CLASSES = 10 };

typedef struct {
    Index elements;
    Box box;
    double measure;
    double shortest_edge, mean_edge, longest_edge;
    double least_quality, mean_quality; // as simplex_quality gives it
    Vec3 worst_place;
    Index classes[QUALITY_CLASSES]; // the cells in equal steps of quality, from 0 to 1
} Survey;

// Of the whole mesh if `region` is NULL. It must not be empty.
Survey survey_elements(const Mesh *mesh, const Region *region);
// Area or length, or the number of points.
double survey_surface(const Mesh *mesh, const Surface *surface);
