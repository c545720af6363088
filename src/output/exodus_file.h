// The state of an Exodus file that is being written, shared by the writer's two source files.
#pragma once

#include "output/field_mesh.h"
#include "output/netcdf_call.h"

typedef struct ExodusWriter ExodusWriter;

enum { EXODUS_FORMAT_VERSION = 1, EXODUS_CLOSED = -1 };

// An element block, a side set or a node set.
typedef struct {
    int tag;
    const char *name;
    int number;        // from 1 among those that are not empty, else 0
    size_t count;      // on all ranks together
    size_t first, own; // the number of items on lower ranks, and on this one
} ExodusGroup;

struct ExodusWriter {
    Arena *arena;
    const Comm *comm;
    const char *path;
    const FieldMesh *mesh;
    const NamedValues *point_fields;
    int point_field_count;
    int id;         // netCDF's
    int descriptor; // of the same file, which may be renamed while it is open
    int error;      // netCDF's code, or an errno
    int axes;
    const Index *point_order; // by rising key
    size_t point_count, element_count, frame_count;
    ExodusGroup *blocks;                // one for each region
    ExodusGroup *side_sets, *node_sets; // one of each for each surface, and at least one is empty
    int *block_of;                      // for each element
};

// Counts the points and the groups. Collective.
void exodus_count(ExodusWriter *file);
// Writes the header and the names.
void exodus_define(ExodusWriter *file);
// Whether the open file has the sizes and the fields that exodus_define would give it.
bool exodus_matches(ExodusWriter *file);
// The netCDF id of the variable whose name is given as for printf.
int exodus_variable(ExodusWriter *file, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
