// Short runs of a plane front through healthy tissue, with the case's cells and scheme.
#pragma once

#include "heart/conductivity.h"

typedef struct {
    Axis axis; // that the front runs along
    AxisScales scales;
    HeartModel model;
    double expected[AXES]; // roughly the velocities that it will have
    double rise_time;      // of the upstroke
} Trial;

// Both give a velocity of NAN if the front does not travel.
// On the scene's own mesh, with the fibres laid straight. Collective.
Status trial_on_mesh(Arena *arena, const Scene *scene, const Trial *trial, double *velocity);
// On a line of these elements and steps, whose sigma_i and sigma_e are those of `trial->axis` in
// the middle of the heart. Every rank runs its own.
Status trial_on_line(Arena *arena, const Scene *scene, const Trial *trial, double spacing,
                     double step, double *velocity);

// The rise time of the case's cells, which must be able to fire. Collective.
Status trial_rise_time(Arena *arena, const Scene *scene, double *rise_time);
// What formulas see in the middle of the heart.
Coordinates trial_place(const LocalMesh *local_mesh);
