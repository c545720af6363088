// Refuses a script whose mesh would be too large, before Gmsh spends hours on it.
#pragma once

#include "mesh/build/geo_script.h"

// Refuses a script whose mesh is estimated to exceed MAX_NODES or MAX_ELEMENTS. It runs the script
// a few times, each in a Gmsh session of its own, so no session may be open. A script with an error
// passes, and the real run reports the error.
Status geo_check_size(Arena *arena, const GeoScript *script, const char *preamble, Report *report);
