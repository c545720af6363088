// A wrapper of Gmsh's C API that hides the differences between its versions. Gmsh's state is
// global, so only one session can be open at a time, and the calls without a session argument act
// on it.
#pragma once

#include "base/text.h"

typedef struct GmshSession GmshSession;

// As "Gmsh 4.8".
const char *gmsh_version(Arena *arena);

// Starts a silent Gmsh that reads no configuration files. The session ends when the arena is
// destroyed. `path` names the input in messages.
Status gmsh_open(Arena *arena, const char *path, Report *report, GmshSession **session);
void gmsh_set_option(const char *name, double value);
// Refuses with the first error that Gmsh has logged, if there is one: "TASK: error; REMEDY".
Status gmsh_check(GmshSession *session, const char *task, const char *remedy);
// Gmsh's first error or warning that contains `words`, or NULL. Errors start with "Error: ".
const char *gmsh_find_in_log(GmshSession *session, const char *words);

// Has Gmsh read these pieces as one file in memory, so that it cannot pick up a FILE.opt beside it.
// Gmsh runs as a script whatever does not start like a mesh.
Status gmsh_read(GmshSession *session, const Bytes *pieces, int count);
// Runs a script after gmsh_read, with the variables that were set so far. Gmsh also runs the file
// NAME.opt, if there is one.
void gmsh_merge(GmshSession *session, const char *name);
// Joins the pieces into a file in memory, which a script can include by `name` until the session
// ends.
Status gmsh_file_in_memory(GmshSession *session, const Bytes *pieces, int count, const char **name);
// Makes volume i + 1 of what lies inside the closed surface i + 1, and outside each surface j + 1
// for which parents[j] is i.
void gmsh_add_volumes(Arena *arena, const int *parents, int count);
// Meshes the entities up to this dimension. Errors go to the log.
void gmsh_generate(int dimension);

double gmsh_option(const char *name);
// The highest dimension of an entity of the model, or -1 if it has none.
int gmsh_dimension(void);
// The diagonal of the model's bounding box.
double gmsh_diameter(void);
// The number of nodes inside the entities of one dimension, without those on their boundaries.
size_t gmsh_node_count(int dimension);

typedef struct {
    int dimension, tag;
} GmshId;

typedef struct {
    size_t count;
    const size_t *numbers;
    const double *coordinates; // three each
} GmshNodes;

// The elements of one type in one entity.
typedef struct {
    int type;
    size_t count, width;
    const size_t *numbers, *nodes; // `width` nodes each
} GmshBlock;

// These query the model. `arena` owns what they give.
const GmshId *gmsh_entities(Arena *arena, int *count);
const int *gmsh_groups_of(Arena *arena, GmshId entity, int *count);
const char *gmsh_group_name(Arena *arena, GmshId group);
GmshNodes gmsh_nodes(Arena *arena);
const GmshBlock *gmsh_blocks(Arena *arena, GmshId entity, int *count);
