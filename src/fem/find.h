// Finds points in a mesh that is spread over the ranks. Every function is collective.
#pragma once

#include "fem/space.h"

// The point of the mesh that is nearest to a given one. One rank has it `here`, and every rank
// knows the distance.
typedef struct {
    bool here;
    ElementPoint site;
    double distance, edge; // in the mesh's unit; the edge is the mean of the element's
} LocatedPoint;

// In a discontinuous space, a point between elements goes to the same one on any number of ranks.
LocatedPoint *find_in_space(Arena *arena, const FunctionSpace *space, const Vec3 *points,
                            int count);
// On the faces of the torso that have nothing beyond them.
LocatedPoint *find_on_skin(Arena *arena, const LocalMesh *local_mesh, const Vec3 *points,
                           int count);
// Marks the nearest node on the rank that owns it, and returns where it is.
Vec3 find_nearest_node(const LocalMesh *local_mesh, Vec3 point, bool *marked);
// Refuses a point whose number of coordinates does not suit the mesh. Not collective.
Status point_check_dimension(const Mesh *mesh, const PointOption *point, Report *report);

// The value of the function x at the point on the rank that has it, and 0 on the others. The ghosts
// of x must be up to date. Not collective.
static inline double located_value(const LocatedPoint *point, const FunctionSpace *space,
                                   const double *x) {
    return point->here ? space_evaluate(space, x, point->site).value : 0;
}
