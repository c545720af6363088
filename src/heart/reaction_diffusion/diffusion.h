// The linear problem that every time scheme comes down to: a backward Euler stage of length tau for
// the change of V_m,
//     A_m C_m change / tau - div (sigma grad (V_m + change + u_e)) = A_m C_m rate + f,
// where `rate` holds the reaction and the stimuli, in mV/ms at the quadrature points. With the
// splitting `coupled`, u_e is solved for together with the change. Otherwise it is known from
// earlier steps. Every function that takes no const pointer is collective.
#pragma once

#include "heart/heart.h"

typedef struct DiffusionStage DiffusionStage;

typedef struct {
    double length;        // tau, in ms
    double extrapolation; // how many steps ahead of u^n a known u_e is taken
    bool varying;         // the rate depends on the change, so that diffusion_correct is used
} DiffusionOptions;

Status diffusion_create(Heart *heart, const DiffusionOptions *options, DiffusionStage **diffusion);
// Whether the stage takes u_e from earlier steps. If so, diffusion_extrapolate_u must be called
// before each step, with the heart's u_e up to date.
bool diffusion_lags_u(const DiffusionStage *diffusion);
void diffusion_extrapolate_u(DiffusionStage *diffusion);
void diffusion_state(const DiffusionStage *diffusion, CheckpointState *state);

// Begins a stage that ends at the fraction `theta` of the step, with a change of zero.
void diffusion_begin(DiffusionStage *diffusion, double theta);
// Solves the stage for a rate that does not depend on the change. NULL is zero.
Status diffusion_solve(DiffusionStage *diffusion, double *rate);

// For a rate that does: the norm of the residual with this rate; and then a Newton correction for
// d rate / d change = -slope, which reduces the linear residual by the factor `reduction`.
double diffusion_residual(DiffusionStage *diffusion, double *rate);
Status diffusion_correct(DiffusionStage *diffusion, const double *slope, double reduction);
// Takes back half of what is left of the last correction.
void diffusion_backtrack(DiffusionStage *diffusion);
// The norm of the residual that round-off alone would leave.
double diffusion_round_off(DiffusionStage *diffusion);

// V_m at the end of the step, at the quadrature points, if the stage ended now.
void diffusion_trial(DiffusionStage *diffusion, double *values);
// Extrapolates the change to the end of the step, and adds it to the heart's V_m.
void diffusion_end(DiffusionStage *diffusion);
