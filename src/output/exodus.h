// Writes a mesh and fields in time as Exodus II, directly through netCDF. Regions become element
// blocks. Surfaces of element faces become side sets, and other surfaces become node sets. Rank 0
// writes, and receives the other ranks' data in chunks of bounded size.
#pragma once

#include "output/field_mesh.h"

typedef struct ExodusWriter ExodusWriter;

// All three calls are collective, and the file can be read after each. The mesh and the point
// fields are borrowed, and must outlive the file, which `arena` owns. With `keep_until` >= 0 (in
// ms), an existing file is continued, even one that another number of ranks wrote, and its frames
// after that time are dropped.
Status exodus_open(Arena *arena, const Comm *comm, const char *path, const FieldMesh *mesh,
                   const NamedValues *point_fields, int field_count, double keep_until,
                   Report *report, ExodusWriter **opened);
// Appends a frame at `time` (in ms), with the values that the point fields have now.
Status exodus_write(ExodusWriter *file, double time, Report *report);
Status exodus_close(ExodusWriter *file, Report *report);
