// The time schemes. Each is a file that turns a step into a reaction and a diffusion stage.
#pragma once

#include "heart/reaction_diffusion/diffusion.h"

struct Scheme {
    // Takes V_m and the cells to the heart's time, which has already moved on.
    Status (*step)(Heart *heart);
    double (*stage_share)(const SchemeSettings *settings); // tau over the step
    double (*step_limit)(const Heart *heart);              // on this rank
    bool multistep;                                        // needs the step before
    bool varying;      // its stage has a rate that depends on the new V_m
    bool exact_pulses; // takes the stimuli's mean over a step, not their value at its end
};

extern const Scheme scheme_semi_implicit, scheme_bdf2, scheme_splitting, scheme_newton,
    scheme_linearised;

const Scheme *scheme_of(Method method);

// What several schemes share.
double scheme_theta(const SchemeSettings *settings);
double scheme_unlimited(const Heart *heart);
// Turns the cells' current into the rate of the stage: the stimuli, less the current.
void scheme_rate(const Heart *heart, double *current);
