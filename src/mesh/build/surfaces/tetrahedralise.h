// Has Gmsh fill the spaces between closed surfaces with tetrahedra.
#pragma once

#include "mesh/mesh.h"

// The space inside one surface, and outside those that lie directly in it.
typedef struct {
    int parent; // the surface directly around this one, or NO_INDEX
    int tag;    // for its cells; above 0
} Subdomain;

// `surfaces` is a mesh of triangles, in which those of surface i have the tag i + 1. They stay as
// they are. No edge inside is meant to be longer than `size`.
Status tetrahedralise(Arena *arena, const Mesh *surfaces, const Subdomain *subdomains, int count,
                      double size, Report *report, Mesh *mesh);
