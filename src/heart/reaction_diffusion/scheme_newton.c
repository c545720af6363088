// The fully implicit theta method. With y = (V_m, w), and F the right-hand sides in scheme.h,
//     (y^{n+1} - y^n) / dt = theta F(y^{n+1}) + (1 - theta) F(y^n).
// It is solved by Newton's method with backtracking. The states at each point are eliminated
// exactly, so the Jacobian in V_m and u_e is the true one.
#include "heart/reaction_diffusion/scheme.h"

#include <string.h>

enum { MAX_BACKTRACKS = 8 };

// Infinite if the cells' equations have no solution for the trial V_m. A model's conditions on V_m
// follow the trial through the first iteration, which keeps the order. Then they are frozen, so
// that the equations are smooth.
static double residual(TimeStepper *stepper, int iterations_done) {
    timers_switch(stepper->timers, STAGE_CELLS);
    diffusion_trial(stepper->diffusion, stepper->v_new);
    if (iterations_done == 0)
        memcpy(stepper->v_switches, stepper->v_new, stepper->points->count * sizeof(double));
    const TrialPotentials v = {stepper->v_old, stepper->v_new, stepper->v_switches};
    const bool solved = membrane_try_theta(&stepper->membrane, v, stepper->step,
                                           stepper->options->theta, stepper->rate, stepper->slope);
    if (comm_any(&stepper->heart->space->layout->comm, !solved))
        return INFINITY;
    scheme_add_stimuli(stepper);
    return diffusion_residual(stepper->diffusion, stepper->rate);
}

static void record(NewtonStatistics *statistics, const double *residuals, int iterations) {
    statistics->steps++;
    statistics->iterations += iterations;
    if (iterations < statistics->most_iterations)
        return;
    statistics->most_iterations = iterations;
    memcpy(statistics->residuals, residuals, sizeof statistics->residuals);
}

static Status step(TimeStepper *stepper) {
    const SolverContext *context = stepper->heart->domain->context;
    quadrature_points_evaluate(stepper->points, stepper->heart->v, stepper->v_old);
    diffusion_begin(stepper->diffusion, stepper->options->theta);
    const double noise = diffusion_round_off(stepper->diffusion), first = residual(stepper, 0);
    const double target = fmax(context->plan.newton_tolerance * first, noise);
    double residuals[KEPT_RESIDUALS] = {first}, now = first;
    int iterations = 0;
    while (isfinite(now) && now > target && iterations < context->plan.max_newton_iterations) {
        // Each linear solve is only as accurate as the next Newton step can use.
        const double before = now,
                     reduction = fmax(1e-4 * fmin(now / first, 1), 0.1 * target / now);
        TRY(diffusion_correct(stepper->diffusion, stepper->slope, reduction));
        now = residual(stepper, iterations);
        for (int backtracks = 0; !(now < before) && backtracks < MAX_BACKTRACKS; backtracks++) {
            diffusion_backtrack(stepper->diffusion);
            now = residual(stepper, iterations);
        }
        if (++iterations < KEPT_RESIDUALS)
            residuals[iterations] = now;
    }
    if (!isfinite(now))
        return FAIL(context->report,
                    "Newton's method did not converge: it reached a V_m at which the "
                    "cells' equations have no solution; take a smaller time.step");
    if (now > target)
        return FAIL(
            context->report,
            "Newton's method did not converge: %d iterations took the residual from %.3g to "
            "%.3g; take a smaller time.step%s",
            iterations, first, now, now < first ? ", or raise solver.max_newton_iterations" : "");
    record(&stepper->heart->newton, residuals, iterations);
    membrane_accept(&stepper->membrane);
    diffusion_end(stepper->diffusion);
    return STATUS_OK;
}

const TimeScheme scheme_newton = {
    .step = step, scheme_theta, scheme_unlimited, .varying = true, .exact_pulses = true};
