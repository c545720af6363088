// The linear problem that every time scheme comes down to: a backward Euler stage of length tau
// from the heart's V_m,
//     A_m C_m change / tau - div sigma grad (V_m + change + u) = A_m C_m rate + f,
// where `rate` holds the reaction and the stimuli. With `coupled` u is solved for with it; else it
// is known from earlier steps. Every function that returns a status is collective.
#pragma once

#include "heart/heart.h"

// Arrays at the samples, for the schemes to work in.
typedef struct {
    double *values, *rate, *slope, *other, *switches;
} Workspace;

Status diffusion_create(Arena *arena, Heart *heart, Diffusion **diffusion);
const Workspace *diffusion_workspace(const Diffusion *diffusion);
// Whether the stage takes u from earlier steps. If so, diffusion_note_u comes before each step.
bool diffusion_lags_u(const Diffusion *diffusion);
void diffusion_note_u(Diffusion *diffusion);

// Begins a stage that ends at the share `theta` of the step, with a change of zero.
void diffusion_begin(Diffusion *diffusion, double theta);
// For a rate that does not depend on the change. NULL is zero.
Status diffusion_solve(Diffusion *diffusion, double *rate);

// For a rate that does: the norm of the residual with this rate, and then a Newton correction for
// d rate / d change = -slope, which takes the linear residual down by `reduction`.
double diffusion_residual(Diffusion *diffusion, double *rate);
Status diffusion_correct(Diffusion *diffusion, const double *slope, double reduction);
// Takes back half of what is left of the last correction.
void diffusion_retreat(Diffusion *diffusion);
// What round-off leaves of a residual. Collective.
double diffusion_noise(const Diffusion *diffusion);

// V_m at the end of the step, at the samples, if the stage ended now.
void diffusion_trial(Diffusion *diffusion, double *values);
// Carries the change on to the end of the step, and adds it to the heart's V_m.
void diffusion_end(Diffusion *diffusion);
