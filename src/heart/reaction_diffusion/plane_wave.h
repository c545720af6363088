// Measures the velocity of a plane wave, in a short simulation of one healthy tissue with no
// stimuli, sources or boundary conditions. Velocities are in cm/ms, and NAN if no wave travels.
#pragma once

#include "heart/domain.h"

typedef struct {
    const Anatomy *anatomy; // of the real heart
    int tissue;
    const HeartOptions *options; // gives the membrane, the space, the scheme and the step
    LinearPlan plan;
    Report *report;
    HeartModel model;
    Axis axis; // that the wave runs along
    AxisScales scales;
    double expected[AXES]; // roughly the velocities that the tissue will have
    double rise_time;      // of the upstroke, in ms
} PlaneWave;

// On the heart's own mesh, with the fibres laid straight. Collective.
Status plane_wave_on_mesh(Arena *arena, const PlaneWave *wave, double *velocity);
// On a line with this spacing in cm and this step, whose tissue is all like the middle of the
// heart. Every rank runs its own.
Status plane_wave_on_line(Arena *arena, const PlaneWave *wave, double spacing, double step,
                          double *velocity);
// Fills in the rise time. Refuses cells that cannot fire. Collective.
Status plane_wave_find_rise_time(Arena *arena, PlaneWave *wave);
