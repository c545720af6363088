// Finds the ventricles' cavities, the endocardium, the epicardium and the skin in a tetrahedral
// mesh whose elements are tagged as below.
#pragma once

#include "mesh/mesh.h"

enum {
    REGION_OUTSIDE, // beyond the mesh's boundary
    REGION_MYOCARDIUM,
    REGION_TORSO,
    REGION_LV_BLOOD,
    REGION_RV_BLOOD,
    REGION_FIRST_ORGAN
};

typedef enum { SURFACE_LV_ENDO, SURFACE_RV_ENDO, SURFACE_EPI, SURFACE_BODY, SURFACES } BodySurface;

// Item 4e + k is the element across the face opposite corner k of element e, or NO_INDEX. `arena`
// owns the array.
Index *face_neighbours(Arena *arena, const Mesh *mesh);
// Tags the elements in the ventricles as their blood. `size` is the edge length in the heart.
void cavities_find(Arena *arena, Mesh *mesh, const Index *neighbours, double size, Report *report);
// Appends the triangles of one surface to `surface`, whose nodes are a growing array of `arena`.
void body_surface_collect(Arena *arena, const Mesh *mesh, const Index *neighbours,
                          BodySurface which, Surface *surface);
