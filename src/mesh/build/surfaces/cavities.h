// Finds the cavities and the surfaces of a body that has been filled with tetrahedra.
#pragma once

#include "mesh/mesh.h"

enum {
    REGION_OUTSIDE, // is dropped in the end
    REGION_MYOCARDIUM,
    REGION_TORSO,
    REGION_LV_BLOOD,
    REGION_RV_BLOOD,
    REGION_FIRST_ORGAN
};

typedef enum { SURFACE_LV_ENDO, SURFACE_RV_ENDO, SURFACE_EPI, SURFACE_BODY, SURFACES } BodySurface;

// For corner k of cell c, item 4c + k is the cell across the opposite face, or NO_INDEX.
Index *face_neighbours(Arena *arena, const Mesh *mesh);
// Gives the cells in the ventricles the tag of their blood. `size` is that of the heart's edges.
void cavities_find(Arena *arena, Mesh *mesh, const Index *neighbours, double size, Report *report);
// Adds the triangles of one surface to `surface`.
void body_surface_collect(Arena *arena, const Mesh *mesh, const Index *neighbours,
                          BodySurface which, Surface *surface);
