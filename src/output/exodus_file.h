// The inside of an Exodus file that is being written.
#pragma once

#include "output/exodus.h"
#include "output/netcdf_call.h"

enum { EXODUS_FORMAT_VERSION = 1, EXODUS_CLOSED = -1 };

// A block or a side set.
typedef struct {
    int tag;
    const char *name;
    int number;        // from 1 among those that are not empty, else 0
    size_t count;      // on all ranks together
    size_t first, own; // of this rank's cells or sides: how many come before them, and their count
} ExodusGroup;

struct Exodus {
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
    ExodusGroup *blocks, *side_sets; // one for each region, and for each surface
    int *block_of;                   // for each cell
};

// Counts the points and the groups. Collective.
void exodus_count(Exodus *file);
// Writes the header and the names.
void exodus_define(Exodus *file);
// Whether the open file has the sizes and the fields that exodus_define would give it.
bool exodus_matches(Exodus *file);
// The variable whose name the format and the numbers make.
int exodus_variable(Exodus *file, const char *format, ...) __attribute__((format(printf, 2, 3)));
