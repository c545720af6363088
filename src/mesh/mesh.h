// A mesh of lines, triangles or tetrahedra, with its named parts.
#pragma once

#include "base/checksum.h"
#include "base/report.h"

enum { MAX_CORNERS = 4 };
// With these limits, a position in any array of corners fits an Index.
enum { MAX_NODES = 100000000, MAX_ELEMENTS = 250000000, MAX_GROUPS = 100000 };

// A set of cells. Regions may overlap.
typedef struct {
    int tag;
    const char *name; // "" if it has none
    Index count;
    Index *elements;
} Region;

// A set of simplices of a lower dimension than the cells': triangles, lines or single nodes.
typedef struct {
    int tag;
    const char *name;
    int corners; // of each simplex
    Index count;
    Index *nodes;
} Surface;

// A named point that a geometry brings along, such as an electrode.
typedef struct {
    const char *name;
    Vec3 position;
} Landmark;

typedef struct {
    const char *path; // where it came from, for messages; may be NULL
    int dimension;
    Index node_count, element_count;
    Vec3 *nodes;           // in the mesh's own unit
    Index *elements;       // dimension + 1 nodes each
    int *tags;             // for each cell, the tag of its first region
    Vec3 *fibres, *sheets; // for each cell as read from a file, or NULL
    Region *regions;
    Surface *surfaces;
    Landmark *landmarks;
    int region_count, surface_count, landmark_count;
} Mesh;

typedef struct {
    Vec3 low, high;
} Box;

#define EMPTY_BOX ((Box){{{INFINITY, INFINITY, INFINITY}}, {{-INFINITY, -INFINITY, -INFINITY}}})

static inline void box_include(Box *box, Vec3 point) {
    for (int k = 0; k < 3; k++) {
        box->low.x[k] = point.x[k] < box->low.x[k] ? point.x[k] : box->low.x[k];
        box->high.x[k] = point.x[k] > box->high.x[k] ? point.x[k] : box->high.x[k];
    }
}

static inline bool box_meets(const Box *a, const Box *b) {
    bool meets = true;
    for (int k = 0; k < 3; k++)
        meets &= a->low.x[k] <= b->high.x[k] && b->low.x[k] <= a->high.x[k];
    return meets;
}

Box box_around(const Vec3 *points, Index count);
double box_longest_side(Box box);

// Regions or surfaces as the user lists them: by name or by tag.
typedef struct {
    const char **names;
    int count;
    Origin origin;
} Names;

static inline const Index *mesh_element(const Mesh *mesh, Index element) {
    return mesh->elements + (size_t)element * (mesh->dimension + 1);
}

static inline const Index *mesh_surface_simplex(const Surface *surface, Index simplex) {
    return surface->nodes + (size_t)simplex * surface->corners;
}

// These refuse a name that the mesh lacks, and list those it has.
Status mesh_find_region(const Mesh *mesh, const char *name, Origin origin, Report *report,
                        const Region **region);
Status mesh_find_surface(const Mesh *mesh, const char *name, Origin origin, Report *report,
                         const Surface **surface);
// Sets the flag of each cell in the regions, or of each node on the surfaces.
Status mesh_mark_regions(const Mesh *mesh, Names regions, Report *report, bool *elements);
Status mesh_mark_surfaces(const Mesh *mesh, Names surfaces, Report *report, bool *nodes);

// As messages name a region or a surface: "'lungs' (5)", or "5" if it has no name.
const char *mesh_label(Arena *arena, const char *name, int tag);
// As messages give a position: "(1, 2.5)".
const char *mesh_position(Arena *arena, int dimension, Vec3 point);
