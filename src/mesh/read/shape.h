// The shapes of elements, and how each is split into simplices.
#pragma once

#include "mesh/mesh.h"

// Corners come first among an element's nodes. They go round a quadrilateral, and round the base of
// a pyramid; a prism or a hexahedron lists its base, then the corner above each of those.
typedef enum {
    SHAPE_POINT,
    SHAPE_LINE,
    SHAPE_TRIANGLE,
    SHAPE_QUADRILATERAL,
    SHAPE_TETRAHEDRON,
    SHAPE_PYRAMID,
    SHAPE_PRISM,
    SHAPE_HEXAHEDRON,
    SHAPES
} Shape;

enum { MAX_SHAPE_CORNERS = 8, MAX_SPLIT_SIMPLICES = 12 };

// This is far beyond any body in any unit, and small enough for volumes and their squares to stay
// finite.
#define LARGEST_COORDINATE 1e30

typedef struct {
    const char *name, *plural;
    int dimension, corners;
} ShapeInfo;

extern const ShapeInfo shape_info[SHAPES];

// Stands for a new node at the centre of an element. It is then the first node of every simplex.
enum { CENTRE = -2 };

typedef struct {
    int count;
    Vec3 centre;
    Index nodes[MAX_SPLIT_SIMPLICES * MAX_CORNERS]; // dimension + 1 for each simplex
    bool folded;                                    // the simplices overlap
} ShapeSplit;

// Splits an element into simplices. Only a distorted element gets a node at its centre. Elements
// that share a face split it alike, provided that every call has the same `grain`, which is the
// length below which coordinates count as equal.
ShapeSplit shape_split(Shape shape, const Index *corners, const Vec3 *nodes, double grain);
