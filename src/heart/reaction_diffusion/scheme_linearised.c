// The semi- and quasi-implicit schemes of Botta and Calafa: the current is linear in the new V_m,
// with its nonlinear factor taken from the old.
#include "heart/reaction_diffusion/scheme.h"

static Status step(Heart *heart) {
    const Scene *scene = heart->scene;
    const Case *settings = scene->settings;
    const Workspace *work = diffusion_workspace(heart->diffusion);
    const bool implicit_states = settings->scheme.method == METHOD_QUASI_IMPLICIT;
    timers_switch(scene->timers, STAGE_CELLS);
    quadrature_points_evaluate(heart->samples, heart->v, work->values);
    cells_linearise(heart->cells, work->values, settings->step, implicit_states, work->slope,
                    work->rate);
    for (Index i = 0; i < heart->samples->count; i++) {
        work->rate[i] += work->slope[i] * work->values[i];
        work->slope[i] /= settings->scheme.theta;
    }
    scheme_rate(heart, work->rate);
    diffusion_begin(heart->diffusion, settings->scheme.theta);
    const double noise = diffusion_noise(heart->diffusion);
    const double residual = diffusion_residual(heart->diffusion, work->rate);
    if (!(residual <= noise))
        TRY(diffusion_correct(heart->diffusion, work->slope,
                              fmax(scene->plan.newton_tolerance, noise / residual)));
    if (implicit_states) {
        diffusion_trial(heart->diffusion, work->other);
        cells_finish_linearised(heart->cells, work->values, work->other, settings->step);
    }
    diffusion_end(heart->diffusion);
    return STATUS_OK;
}

const Scheme scheme_linearised = {.step = step, scheme_theta, scheme_unlimited, .varying = true};
