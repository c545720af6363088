// What fields.exo shows. A discontinuous element of degree p is drawn as p^d linear ones.
#pragma once

#include "output/exodus.h"
#include "run/activation.h"

typedef struct {
    FieldMesh mesh;
    const NamedValues *point_fields;
    int point_field_count;
} Picture;

typedef struct Painter Painter;

// Collective.
Painter *painter_create(Arena *arena, const Coupling *coupling, const NodalValues *nodal,
                        const Activation *activation);
// From the present potentials, in the same arrays each time.
const Picture *painter_paint(Painter *painter);
