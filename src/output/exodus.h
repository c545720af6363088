// fields.exo: a mesh and fields in time, as Exodus II in netCDF. Regions are its blocks, and
// surfaces its side sets. Rank 0 writes, and takes the other ranks' shares a piece at a time.
#pragma once

#include "output/field_mesh.h"

typedef struct Exodus Exodus;

// All are collective. The mesh must outlive the file, which is whole after each call.
// With `keep_until` >= 0, goes on with an existing file, even one that another number of ranks
// wrote, and drops its frames after that time.
Status exodus_open(Arena *arena, const Comm *comm, const char *path, const FieldMesh *mesh,
                   const NamedValues *point_fields, int field_count, double keep_until,
                   Report *report, Exodus **opened);
// Adds a frame from what the point fields hold now.
Status exodus_write(Exodus *file, double time, Report *report);
Status exodus_close(Exodus *file, Report *report);
