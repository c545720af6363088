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

// Far beyond any body in any unit, and small enough for volumes and their squares to stay finite.
#define LARGEST_COORDINATE 1e30

typedef struct {
    const char *name, *plural;
    int dimension, corners;
} ShapeInfo;

extern const ShapeInfo shape_info[SHAPES];

// Stands for a new node in the middle of an element. It is then the first of every piece.
enum { CENTRE = -2 };

typedef struct {
    int count;
    Vec3 centre;
    Index nodes[MAX_SPLIT_SIMPLICES * MAX_CORNERS]; // dimension + 1 for each piece
    bool folded; // the pieces overlap, as the element is far from convex
} ShapeSplit;

// Only a distorted element gets a new node. Elements that share a face split it alike, as long as
// all calls are given the same `grain`: the length below which coordinates count as equal.
ShapeSplit shape_split(Shape shape, const Index *corners, const Vec3 *nodes, double grain);
