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
} ArrayFileFormat;

typedef struct {
    Arena *arena;
    const Comm *comm;
    const char *path; // rank 0's
    int id;           // netCDF's
    int error;        // netCDF's code, or an errno
} ArrayFile;

// A new file, in which more can be defined until array_file_define.
ArrayFile *array_file_create(Arena *arena, const Comm *comm, const char *path,
                             ArrayFileFormat format);
void array_file_put_text(ArrayFile *file, const char *attribute, const char *text);
// Ends the definitions.
void array_file_define(ArrayFile *file, const CheckpointState *state);
// Writes the arrays, closes the file and adds its checksum. Any error is left in `file`.
void array_file_finish(ArrayFile *file, const CheckpointState *state);

typedef enum {
    ARRAY_FILE_OPEN,       // the file is intact, and open
    ARRAY_FILE_UNREADABLE, // the error says why
    ARRAY_FILE_DAMAGED,    // or empty
    ARRAY_FILE_FOREIGN,    // it never had this format
    ARRAY_FILE_NEWER,      // a later version of the format
} ArrayFileStatus;

// Every rank gets the result. Collective.
ArrayFileStatus array_file_open(Arena *arena, const Comm *comm, const char *path,
                                ArrayFileFormat format, ArrayFile **file);
const char *array_file_text(ArrayFile *file, const char *attribute);
double array_file_number(ArrayFile *file, const char *attribute);
// The variable must have this many dimensions, and the first this length.
int array_file_variable(ArrayFile *file, const char *name, int rank, size_t length);
// Gives every rank the first array that could not be read, or NULL.
const StateArray *array_file_read(ArrayFile *file, const CheckpointState *state);
void array_file_close(ArrayFile *file);
