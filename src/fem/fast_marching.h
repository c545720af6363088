// The eikonal solver: when a front first arrives at each node, given velocities that depend on the
// position and the direction.
#pragma once

#include "fem/eikonal_element.h"
#include "linear/layout.h"
#include "mesh/partition/local_mesh.h"

// The simplices that a front can pass through. Elements and faces may be mixed.
typedef struct {
    Arena *arena;
    const LocalMesh *local_mesh;
    const VectorLayout *layout; // of the local mesh's nodes
    EikonalElement *elements;
    Index count;
    Index *starts, *around; // the elements at each node; made by the first solve
} EikonalMedium;

EikonalMedium eikonal_medium_create(Arena *arena, const LocalMesh *local_mesh,
                                    const VectorLayout *layout);
// Speeds are in cm/ms. A rank must add every simplex that touches one of its own nodes.
void eikonal_medium_add_isotropic(EikonalMedium *medium, const Index *nodes, int corners,
                                  double speed);
void eikonal_medium_add_anisotropic(EikonalMedium *medium, Index element, const Vec3 axes[3],
                                    const double speeds[3]);
// The whole heart at unit speed, in which times are distances through the muscle, in cm.
EikonalMedium eikonal_medium_of_distance(Arena *arena, const LocalMesh *local_mesh,
                                         const VectorLayout *layout);

// `times` holds, for each owned node, when a source fires it, or INFINITY. It gets the first
// arrivals at all local nodes; those after `limit` are only known to be after it. Collective.
void eikonal_solve(EikonalMedium *medium, double limit, double *times);
