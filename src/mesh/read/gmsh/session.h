// Gmsh's C API, the same for every version. Gmsh is global, so there is one session at a time.
#pragma once

#include "base/text.h"

typedef struct GmshSession GmshSession;

// Starts a silent Gmsh that reads no configuration. It ends when the arena goes.
// `path` is what the messages are about.
Status gmsh_open(Arena *arena, const char *path, Report *report, GmshSession **session);
void gmsh_set_option(const char *name, double value);
// Refuses with the first error that Gmsh has logged, if there is one: "TASK: error; REMEDY".
Status gmsh_check(GmshSession *session, const char *task, const char *remedy);
// Gmsh's first error or warning that contains `words`, or NULL. Errors start with "Error: ".
const char *gmsh_find_in_log(GmshSession *session, const char *words);

// Has Gmsh read these pieces as one file, which has no name and nothing beside it. Gmsh runs as a
// script whatever does not start like a mesh.
Status gmsh_read(GmshSession *session, const Bytes *pieces, int count);
// Makes volume i + 1 of what lies inside the closed surface i + 1, and outside each surface j + 1
// for which parents[j] is i.
void gmsh_add_volumes(Arena *arena, const int *parents, int count);
void gmsh_generate(int dimension);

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

// What these give lasts as long as the arena.
const GmshId *gmsh_entities(Arena *arena, int *count);
const int *gmsh_groups_of(Arena *arena, GmshId entity, int *count);
const char *gmsh_group_name(Arena *arena, GmshId group);
GmshNodes gmsh_nodes(Arena *arena);
const GmshBlock *gmsh_blocks(Arena *arena, GmshId entity, int *count);
