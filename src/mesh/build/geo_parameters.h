// What a .geo script makes of the parameters that it is given.
#pragma once

#include "mesh/load.h"

typedef struct {
    const char *path, *text;
    bool built_in; // then only what it declares with DefineConstant may be set
} GeoScript;

// Gives the lines that set the source's parameters. Refuses a parameter that would have no effect,
// and a script that would end the program.
Status geo_parameter_preamble(Arena *arena, const GeoScript *script, const MeshSource *source,
                              Report *report, const char **preamble);
