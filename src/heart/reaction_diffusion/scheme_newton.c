// The theta method, solved by Newton's method. The states of each sample are eliminated exactly,
// so the Jacobian in V_m and u is the true one.
#include "heart/reaction_diffusion/scheme.h"

#include <string.h>

enum { MAX_RETREATS = 8 };

// The residuals of the step that took the most iterations go into the summary.
static const char *const RESIDUAL_NAMES[] = {"residual_0", "residual_1", "residual_2",
                                             "residual_3", "residual_4", "residual_5",
                                             "residual_6", "residual_7"};

// Infinite where the cells have no solution for the trial V_m. Their switches follow it through the
// first iteration, which keeps the order, and then stay, so that the equations are smooth.
static double residual(Heart *heart, int iterations_done) {
    const Case *settings = heart->scene->settings;
    const Workspace *work = diffusion_workspace(heart->diffusion);
    timers_switch(heart->scene->timers, STAGE_CELLS);
    diffusion_trial(heart->diffusion, work->other);
    if (iterations_done == 0)
        memcpy(work->switches, work->other, heart->samples->count * sizeof(double));
    const TrialPotentials v = {work->values, work->other, work->switches};
    const bool solved = cells_try_theta(heart->cells, v, settings->step, settings->scheme.theta,
                                        work->rate, work->slope);
    if (comm_any(&heart->scene->local_mesh->comm, !solved))
        return INFINITY;
    scheme_rate(heart, work->rate);
    return diffusion_residual(heart->diffusion, work->rate);
}

static void record(const Scene *scene, const double *residuals, int iterations) {
    scene_figure(scene, "newton", "iterations",
                 scene_figure_value(scene, "newton", "iterations") + iterations);
    if (iterations < scene_figure_value(scene, "newton", "most_iterations"))
        return;
    scene_figure(scene, "newton", "most_iterations", iterations);
    for (int k = 0; k <= iterations && k < LENGTH(RESIDUAL_NAMES); k++)
        scene_figure(scene, "newton", RESIDUAL_NAMES[k], residuals[k]);
}

static Status step(Heart *heart) {
    const Scene *scene = heart->scene;
    const Workspace *work = diffusion_workspace(heart->diffusion);
    quadrature_points_evaluate(heart->samples, heart->v, work->values);
    diffusion_begin(heart->diffusion, scene->settings->scheme.theta);
    const double noise = diffusion_noise(heart->diffusion), first = residual(heart, 0);
    const double target = fmax(scene->plan.newton_tolerance * first, noise);
    double residuals[LENGTH(RESIDUAL_NAMES)] = {first}, now = first;
    int iterations = 0;
    while (isfinite(now) && now > target &&
           iterations < scene->settings->solver.max_newton_iterations) {
        // Each linear solve is as exact as the next Newton step can use.
        const double before = now,
                     reduction = fmax(1e-4 * fmin(now / first, 1), 0.1 * target / now);
        TRY(diffusion_correct(heart->diffusion, work->slope, reduction));
        now = residual(heart, iterations);
        for (int retreats = 0; !(now < before) && retreats < MAX_RETREATS; retreats++) {
            diffusion_retreat(heart->diffusion);
            now = residual(heart, iterations);
        }
        if (++iterations < LENGTH(residuals))
            residuals[iterations] = now;
    }
    if (!isfinite(now))
        return FAIL(scene->report,
                    "Newton's method did not converge: it reached a V_m at which the "
                    "cells' equations have no solution; take a smaller time.step");
    if (now > target)
        return FAIL(
            scene->report,
            "Newton's method did not converge: %d iterations took the residual from %.3g to "
            "%.3g; take a smaller time.step%s",
            iterations, first, now, now < first ? ", or raise solver.max_newton_iterations" : "");
    record(scene, residuals, iterations);
    cells_accept(heart->cells);
    diffusion_end(heart->diffusion);
    return STATUS_OK;
}

const Scheme scheme_newton = {
    .step = step, scheme_theta, scheme_unlimited, .varying = true, .exact_pulses = true};
