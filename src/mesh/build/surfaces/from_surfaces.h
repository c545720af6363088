// From closed surfaces in STL files to a conforming mesh of heart and torso.
#pragma once

#include "mesh/mesh.h"

typedef struct {
    const char *name, *path; // files with one name make one region
} Organ;

typedef struct {
    const char *heart; // the surface of the muscle
    const char *torso; // NULL for a heart alone
    const Organ *organs;
    int organ_count;
    double heart_size, torso_size; // of edges, in the files' unit; 0 chooses by the body's size
} SurfaceMeshOptions;

// The regions are myocardium, torso, lv_blood, rv_blood and the organs. The surfaces are lv_endo,
// rv_endo, epi and body_surface. Those that the body lacks are left out.
Status mesh_from_surfaces(Arena *arena, const SurfaceMeshOptions *options, Report *report,
                          Mesh *mesh);
