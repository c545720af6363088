// A mesh of lines, triangles or tetrahedra, with its named regions, surfaces and points. Nothing
// here is collective. Lengths are in the mesh's own unit, and texts are allocated in the given
// arena.
#pragma once

#include "base/checksum.h"
#include "base/report.h"

enum { MAX_CORNERS = 4 };
// With these limits, an offset into any connectivity array fits an Index.
enum { MAX_NODES = 100000000, MAX_ELEMENTS = 250000000, MAX_GROUPS = 100000 };

// A set of elements, such as an organ. Regions may overlap.
typedef struct {
    int tag;
    const char *name; // "" if it has none
    Index count;
    Index *elements;
} Region;

// A set of simplices of a lower dimension than the elements: triangles, lines or single nodes.
typedef struct {
    int tag;
    const char *name;
    int corners; // of each simplex
    Index count;
    Index *nodes;
} Surface;

// A named point that comes with a geometry, such as an electrode.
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
    int *tags;             // for each element, the tag of its first region
    Vec3 *fibres, *sheets; // for each element as read from a file, or NULL
    Region *regions;
    Surface *surfaces;
    Landmark *landmarks;
    int region_count, surface_count, landmark_count;
    bool names_in_windows_1252; // in the file; here they are in UTF-8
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

// The smallest axis-aligned box that contains the points.
Box box_around(const Vec3 *points, Index count);
double box_longest_side(Box box);

// Regions or surfaces as the user lists them, each by its name or by its tag.
typedef struct {
    const char **names;
    int count;
    InputLocation origin;
} NameList;

static inline const Index *mesh_element(const Mesh *mesh, Index element) {
    return mesh->elements + (size_t)element * (mesh->dimension + 1);
}

static inline const Index *mesh_surface_simplex(const Surface *surface, Index simplex) {
    return surface->nodes + (size_t)simplex * surface->corners;
}

// Whether every node and element number in the mesh is in range. For assertions.
bool mesh_is_consistent(const Mesh *mesh);

// These give a pointer into the mesh. They refuse a name that the mesh lacks, and list those it
// has.
Status mesh_find_region(const Mesh *mesh, const char *name, InputLocation origin, Report *report,
                        const Region **region);
Status mesh_find_surface(const Mesh *mesh, const char *name, InputLocation origin, Report *report,
                         const Surface **surface);
// These set the flag of each element in the regions, or of each node on the surfaces, and leave the
// other flags as they are.
Status mesh_mark_regions(const Mesh *mesh, NameList regions, Report *report, bool *elements);
Status mesh_mark_surfaces(const Mesh *mesh, NameList surfaces, Report *report, bool *nodes);

// A region or a surface as messages name it: "'lungs' (5)", or "5" if it has no name.
const char *mesh_label(Arena *arena, const char *name, int tag);
// A position as messages give it: "(1, 2.5)".
const char *mesh_position(Arena *arena, int dimension, Vec3 point);
