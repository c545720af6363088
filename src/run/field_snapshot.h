// The fields of a simulation at one time, as fields.exo and a profile show them.
#pragma once

#include "fem/plot_mesh.h"
#include "heart/heart.h"
#include "output/field_mesh.h"
#include "torso/torso.h"

typedef enum { FIELD_VM, FIELD_U, FIELD_ACTIVATION, FIELD_REPOLARISATION, FIELD_KINDS } FieldKind;

typedef struct {
    FieldMesh mesh;
    NamedValues point_fields[FIELD_KINDS];
    double *values[FIELD_KINDS]; // which the fields point to
    PlotMesh plot;
} FieldSnapshot;

// `nodal` must outlive the snapshot. Both functions are collective.
FieldSnapshot *field_snapshot_create(Arena *arena, const Anatomy *anatomy,
                                     const NodalValues *nodal);
// Copies the present values into the same arrays. `torso` may be NULL.
void field_snapshot_update(FieldSnapshot *snapshot, const Heart *heart, const Torso *torso);
