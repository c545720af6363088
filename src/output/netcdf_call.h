// Calls to netCDF, for a `file` that has a communicator and an error.
#pragma once

#include "base/arena.h"

#include <netcdf.h>

// After its first error rank 0 leaves the file alone, but goes on with the collective calls.
#define NETCDF(file, call)                                                                         \
    ((void)((file)->comm->rank == 0 && !(file)->error && ((file)->error = (call))))

// netCDF takes a path that looks like a URL for one.
static inline const char *netcdf_path(Arena *arena, const char *path) {
    return arena_format(arena, "%s%s", path[0] == '/' ? "" : "./", path);
}
