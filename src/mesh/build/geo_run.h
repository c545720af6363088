// Has Gmsh run a script, which defines a geometry and its element sizes.
#pragma once

#include "mesh/build/geo_script.h"
#include "mesh/read/gmsh/session.h"

// A trial run defines the same geometry, but skips the commands that mesh, write files or start
// programs, and coarsens the divisions of structured meshes (Transfinite and Layers).
typedef struct {
    double coarsening;     // each number of divisions is divided by this,
    double most_divisions; // and then limited to this
    // What the run finds:
    bool has_fields; // the script defines a size field
    int refinements; // how often it calls RefineMesh
} GeoTrial;

// Runs `preamble` and then the script in an open session. `trial` is NULL for the real run. An
// error in the script is refused with its file and line. One that the script raises itself has no
// place, and is left in the session's log.
Status geo_run(Arena *arena, GmshSession *session, const GeoScript *script, const char *preamble,
               GeoTrial *trial, Report *report);
