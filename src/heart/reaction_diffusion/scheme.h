// The time schemes of the reaction-diffusion equation
//     A_m C_m dV_m/dt - div (sigma grad (V_m + u_e)) = A_m C_m (s - I(V_m, w)) + f,
//     dw/dt = g(V_m, w),
// where I is the ionic current divided by C_m, w are the cells' states, s are the stimuli in mV/ms,
// and a monodomain has no u_e. Each scheme is a file that turns a step into calls of the cells and
// one diffusion stage.
#pragma once

#include "heart/reaction_diffusion/diffusion.h"
#include "heart/reaction_diffusion/membrane.h"
#include "heart/reaction_diffusion/stimuli.h"

typedef struct TimeScheme TimeScheme;

// What the schemes work on.
typedef struct {
    Heart *heart;
    const TimeScheme *scheme;
    const SchemeOptions *options;
    double step;
    const QuadraturePoints *points;
    StageTimers *timers;
    Membrane membrane;
    Stimuli *stimuli;
    DiffusionStage *diffusion; // NULL until the heart is started
    double *v_earlier;         // V_m a step before, for a multistep scheme
    // Work arrays at the quadrature points.
    double *v_old, *v_new, *v_switches, *rate, *slope;
} TimeStepper;

struct TimeScheme {
    // Takes V_m and the cells to the heart's time, which has already moved on. Collective.
    Status (*step)(TimeStepper *stepper);
    double (*stage_share)(const SchemeOptions *options); // the stage's length over the step
    double (*step_limit)(const TimeStepper *stepper);    // of stability, on this rank
    bool multistep;                                      // it needs the step before
    bool varying;      // the rate of its stage depends on the new V_m
    bool exact_pulses; // it takes the stimuli's mean over a step, and not their value at its end
};

extern const TimeScheme scheme_semi_implicit, scheme_bdf2, scheme_splitting, scheme_newton,
    scheme_linearised;

// What several schemes share.
double scheme_theta(const SchemeOptions *options);
double scheme_unlimited(const TimeStepper *stepper);
// Turns the ionic current I in stepper->rate into the rate s - I.
void scheme_add_stimuli(const TimeStepper *stepper);
