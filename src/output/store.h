// A netCDF file of arrays that ends in a checksum. Checkpoints, lead fields and kept meshes have
// this form. Values are stored in the order of their keys, so that any number of ranks can read
// them. Rank 0 reads and writes, a bounded range of keys at a time. The functions that take a state
// are collective. The file is closed when its arena is destroyed, at the latest.
#pragma once

#include "base/comm.h"
#include "base/state.h"
#include "output/netcdf_call.h"

typedef struct {
    const char *name;
    int version;
} StoreFormat;

typedef struct {
    Arena *arena;
    const Comm *comm;
    const char *path; // rank 0's
    int id;           // netCDF's
    int error;        // netCDF's code, or an errno
} Store;

// A new file, in which more can be defined until store_define_state.
Store *store_create(Arena *arena, const Comm *comm, const char *path, StoreFormat format);
void store_put_text(Store *file, const char *attribute, const char *text);
// Ends the definitions.
void store_define_state(Store *file, const State *state);
// Writes the arrays, closes the file and adds its checksum. Any error is left in `file`.
void store_finish(Store *file, const State *state);

typedef enum {
    STORE_WHOLE,      // the file is intact, and open
    STORE_UNREADABLE, // the error says why
    STORE_DAMAGED,    // or empty
    STORE_FOREIGN,    // it never had this format
    STORE_LATER,      // a later version of the format
} StoreFinding;

// Every rank gets the result. Collective.
StoreFinding store_open(Arena *arena, const Comm *comm, const char *path, StoreFormat format,
                        Store **file);
const char *store_text(Store *file, const char *attribute);
double store_number(Store *file, const char *attribute);
// The variable must have this many dimensions, and the first this length.
int store_variable(Store *file, const char *name, int rank, size_t length);
// Gives every rank the first array that could not be read, or NULL.
const StateArray *store_read_state(Store *file, const State *state);
void store_close(Store *file);
