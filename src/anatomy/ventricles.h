// The surfaces and the axes of a heart with one or two ventricles, and from them the coordinates
// depth, height and side.
#pragma once

#include "anatomy/anatomy.h"
#include "fem/laplace.h"

#define DEGREE (3.14159265358979323846 / 180)

typedef enum {
    SURFACE_LV_ENDO,
    SURFACE_RV_ENDO,
    SURFACE_EPI,
    SURFACE_BASE,
    HEART_SURFACES
} HeartSurface;

// Points are in the mesh's unit. Without a base there are no axes, and the height is 1/2.
struct Ventricles {
    const Layout *layout; // of the local mesh's nodes
    bool has[HEART_SURFACES];
    bool *on[HEART_SURFACES]; // for each local node
    Vec3 apex, tip; // the nodes of the epicardium and of the cavity that end the long axis
    Vec3 centre;    // of the cavity's mouth
    Vec3 upward, septal, anterior; // orthonormal; the first runs from the apex to the base
};

// Sets anatomy->ventricles, and the coordinates of anatomy->nodes. Collective.
Status ventricles_create(Arena *arena, const SurfaceOptions *settings, const Laplace *laplace,
                         Report *report, Anatomy *anatomy);
// Refuses a heart that is not three-dimensional or has no base, for the sake of `feature`.
Status ventricles_require_axes(const Anatomy *anatomy, const LocalMesh *local_mesh,
                               const char *feature, Origin origin, Report *report);
