// The conduction velocities along the tissue's axes that best explain a map of activation times.
// Times are in ms, for the owned nodes, and not finite where the tissue did not fire. Velocities
// are in cm/ms. Both functions are collective.
#pragma once

#include "anatomy/anatomy.h"

// `velocity` holds a guess, of which only the ratios matter, and receives the fit. An axis that too
// little of the front ran along receives NAN.
void velocity_fit(Arena *arena, const Anatomy *anatomy, const double *times, double velocity[AXES]);

// What is known of the velocities before they are measured.
typedef struct {
    double guess[AXES]; // only the ratios matter
    bool from_theory;   // the ratios follow from the conductivities, so a fit should be near them
    double fastest;     // no conducted front is faster than this
} VelocityPrior;

typedef enum {
    VELOCITY_MEASURED,
    VELOCITY_NO_FRONT,     // too little of the front ran along the axis
    VELOCITY_BENT_FRONT,   // the fit rests on a bend in a front that ran along another axis
    VELOCITY_NOT_CONDUCTED // the tissue fired almost at once, and not from neighbour to neighbour
} VelocityVerdict;

typedef struct {
    double velocity[AXES]; // NAN unless the verdict is VELOCITY_MEASURED
    VelocityVerdict verdicts[AXES];
} MeasuredVelocities;

// The velocities of a run. Nodes that a current has `driven` are left out; it may be NULL.
MeasuredVelocities velocity_of_run(Arena *arena, const Anatomy *anatomy, const double *times,
                                   const bool *driven, const VelocityPrior *prior);
