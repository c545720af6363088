// Has Gmsh fill the subdomains between closed surfaces with tetrahedra.
#pragma once

#include "mesh/mesh.h"

// The volume inside one surface, and outside the surfaces that lie directly in it.
typedef struct {
    int parent; // the surface directly around this one, or NO_INDEX
    int tag;    // for its elements; above 0
} Subdomain;

// `surfaces` is a mesh of triangles, in which those of surface i have the tag i + 1. They become
// faces of the result unchanged. `size` is the largest target edge length. `arena` owns the mesh.
Status tetrahedralise(Arena *arena, const Mesh *surfaces, const Subdomain *subdomains, int count,
                      double size, Report *report, Mesh *mesh);
