// The size and element quality of a mesh, as `ecgsim mesh` lists them. Lengths are in the mesh's
// unit.
#pragma once

#include "mesh/mesh.h"

enum { QUALITY_BINS = 10 };

typedef struct {
    Index elements;
    Box box;
    double measure;
    double shortest_edge, mean_edge, longest_edge;
    double least_quality, mean_quality; // as simplex_quality gives it
    Vec3 worst_place;
    Index histogram[QUALITY_BINS]; // a histogram of quality, in equal steps from 0 to 1
} MeshStatistics;

// The statistics of a region, which must not be empty, or of the whole mesh if `region` is NULL.
MeshStatistics mesh_statistics(const Mesh *mesh, const Region *region);
// The area or length of a surface, or its number of points.
double surface_measure(const Mesh *mesh, const Surface *surface);
