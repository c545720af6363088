#include "mesh/versions.h"

#include "mesh/read/gmsh/session.h"

const char *mesh_versions(Arena *arena) {
    return arena_format(arena, "%s\n%s", gmsh_version(arena), metis_version(arena));
}
