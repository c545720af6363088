// Builds a conforming tetrahedral mesh of heart and torso from closed surfaces in STL files.
#pragma once

#include "mesh/build/surfaces/options.h"
#include "mesh/mesh.h"

// The regions are myocardium, torso, lv_blood, rv_blood and the organs. The surfaces are lv_endo,
// rv_endo, epi and body_surface. Those that the anatomy lacks are left out. `arena` owns the mesh.
// Not collective.
Status mesh_from_surfaces(Arena *arena, const SurfaceMeshOptions *options, Report *report,
                          Mesh *mesh);
