// The scheme of Fernandez and Zemzemi: the states implicitly from V^n, then the current explicitly.
#include "heart/reaction_diffusion/scheme.h"

static Status step(Heart *heart) {
    const Case *settings = heart->scene->settings;
    const Workspace *work = diffusion_workspace(heart->diffusion);
    timers_switch(heart->scene->timers, STAGE_CELLS);
    quadrature_points_evaluate(heart->samples, heart->v, work->values);
    cells_step(heart->cells, work->values, settings->step, work->rate);
    scheme_rate(heart, work->rate);
    diffusion_begin(heart->diffusion, settings->scheme.theta);
    TRY(diffusion_solve(heart->diffusion, work->rate));
    diffusion_end(heart->diffusion);
    return STATUS_OK;
}

static double step_limit(const Heart *heart) {
    return heart->traits.step_limit;
}

const Scheme scheme_semi_implicit = {.step = step, scheme_theta, step_limit};
