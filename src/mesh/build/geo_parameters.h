// Passes the user's [geometry] parameters to a Gmsh script.
#pragma once

#include "mesh/build/geo_script.h"

// Gives the statements that set the source's parameters, to be run before the script. `arena` owns
// them. Refuses a parameter that would have no effect, and a script that would end the program. A
// built-in geometry takes only the parameters that it declares with DefineConstant.
Status geo_parameter_preamble(Arena *arena, const GeoScript *script, const MeshSource *source,
                              Report *report, const char **preamble);
