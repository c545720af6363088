// The coordinates of the points of a mesh, and the values of the case's formulas at those points.
#pragma once

#include "formula/field.h"
#include "mesh/partition/local_mesh.h"

typedef struct {
    const LocalMesh *local_mesh;
    Coordinates *nodes; // for each local node
} MeshCoordinates;

// Fills in the positions, and leaves the ventricular coordinates at zero.
MeshCoordinates mesh_coordinates_create(Arena *arena, const LocalMesh *local_mesh);
// Interpolates to the point of an element with these barycentric weights; NULL is its centroid.
Coordinates coordinates_in_element(const MeshCoordinates *coordinates, Index element,
                                   const double *weights);

// Evaluates a field as field_sample does, and gives every rank the same status. Collective.
Status field_at_points(const Comm *comm, const Field *field, const Coordinates *points, Index count,
                       double time, Report *report, double *values);
// The same at the centroids of some local elements.
Status field_at_centroids(Arena *arena, const MeshCoordinates *coordinates, const Field *field,
                          const Index *elements, Index count, double time, Report *report,
                          double *values);
