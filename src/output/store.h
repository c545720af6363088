// A sealed netCDF file of arrays, as checkpoints and lead fields are kept. Values lie in the order
// of their keys, so any number of ranks can read them. Rank 0 does the reading and writing, a
// window of keys at a time. Functions that take a state are collective.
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
// Writes the arrays, then closes and seals the file. Any error is left in it.
void store_finish(Store *file, const State *state);

typedef enum {
    STORE_WHOLE,      // and open
    STORE_UNREADABLE, // the error says why
    STORE_DAMAGED,    // or empty
    STORE_FOREIGN,    // it never had this format
    STORE_LATER,      // a later version of the format
} StoreFinding;

// Every rank gets the finding. Collective.
StoreFinding store_open(Arena *arena, const Comm *comm, const char *path, StoreFormat format,
                        Store **file);
const char *store_text(Store *file, const char *attribute);
double store_number(Store *file, const char *attribute);
// The variable must have this many dimensions, and the first this length.
int store_variable(Store *file, const char *name, int rank, size_t length);
// Gives every rank the first array that could not be read, or NULL.
const StateArray *store_read_state(Store *file, const State *state);
void store_close(Store *file);
