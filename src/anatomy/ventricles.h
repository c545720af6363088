// The labelled surfaces and the axes of a heart with one or two ventricles.
#pragma once

#include "fem/coordinates.h"
#include "linear/layout.h"

#define DEGREE (3.14159265358979323846 / 180)

typedef enum {
    SURFACE_LV_ENDO,
    SURFACE_RV_ENDO,
    SURFACE_EPI,
    SURFACE_BASE,
    HEART_SURFACES
} HeartSurface;

// Points are in the mesh's unit. A heart without a base has no axes, and they are zero.
typedef struct {
    const VectorLayout *layout; // of the local mesh's nodes
    bool has[HEART_SURFACES];
    bool *on[HEART_SURFACES]; // for each local node
    Vec3 apex, tip; // the nodes of the epicardium and of the cavity at the end of the long axis
    Vec3 centre;    // of the opening of the cavity
    Vec3 upward, septal, anterior; // orthonormal; the first runs from the apex to the base
} Ventricles;

// Refuses a heart that is not three-dimensional or has no base, in a message that says `feature`
// needs one. `ventricles` may be NULL.
Status ventricles_require_axes(const Ventricles *ventricles, const LocalMesh *local_mesh,
                               const char *feature, InputLocation origin, Report *report);
// True if the facet bounds the heart, and all its nodes lie on that surface.
bool facet_on(const Ventricles *ventricles, const LocalMesh *local_mesh, const Facet *facet,
              HeartSurface surface);

typedef enum { WALL_LEFT, WALL_RIGHT_SEPTAL, WALL_RIGHT_FREE } EndocardialWall;

typedef struct {
    const Facet *facet;
    EndocardialWall wall;
    Coordinates middle;
    double area; // in cm^2 on one rank, and 0 on the others, so that sums count it once
} EndocardialFacet;

// The facets of the endocardium that this rank has. The long axis must be known.
EndocardialFacet *ventricles_endocardium(Arena *arena, const Ventricles *ventricles,
                                         const MeshCoordinates *coordinates, Index *count);
// Whether this rank owns the heart element behind a facet, and so counts the facet in sums.
bool heart_facet_is_owned(const LocalMesh *local_mesh, const Facet *facet);
