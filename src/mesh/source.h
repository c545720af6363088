// Where a mesh comes from, and the options for reading or building it.
#pragma once

#include "base/report.h"

enum { MAX_REFINEMENTS = 20 };

// A value for a variable of a .geo script.
typedef struct {
    const char *name;
    double value;
    InputLocation origin;
} GeometryParameter;

// All pointers are borrowed. Each Origin is the place where the user gave the setting.
typedef struct {
    const char *file;     // a mesh file or a .geo script, or NULL
    const char *model;    // if there is no file, the name of a built-in geometry
    InputLocation origin; // of `file` or `model`
    GeometryParameter *parameters;
    int parameter_count;
    const char *region_array; // the element array that holds the region tags, or NULL
    const char *fibre_file;   // or NULL
    InputLocation fibre_origin;
    int refine;   // the number of uniform refinements
    bool listing; // the mesh is only to be described, so region_array may be guessed
} MeshSource;
