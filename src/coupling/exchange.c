#include "coupling/exchange.h"

#include "coupling/initial.h"
#include "fem/assemble.h"

static Status load_heart(Exchange *exchange, const double *drive) {
    return trace_load_heart(exchange->to_torso, drive, exchange->inflow);
}

static Status take_trace(Exchange *exchange, double *u) {
    return trace_of_function(exchange->to_torso, u, exchange->trace);
}

static Status start(Arena *arena, Exchange *exchange) {
    Heart *heart = exchange->interface->heart;
    Torso *torso = exchange->interface->torso;
    TRY(initial_potentials(arena, exchange->interface));
    flux_update(&exchange->flux);
    matrix_apply(exchange->heart_mass, torso->u, exchange->drive);
    vector_combine(torso->space->layout, -1, exchange->flux.values, 1, exchange->drive);
    TRY(load_heart(exchange, exchange->drive));
    extracellular_set_inflow(heart->extracellular, ground_load(exchange->interface->ground,
                                                               heart->space, 0, exchange->inflow));
    return heart_update_u(heart);
}

// The net current that leaves the heart, B_H u_e - drive, less that which enters the torso,
// load - B_T u_T.
static double lost_current(const ConstantMode *mode, const Layout *layout, const double *drive,
                           const double *trace, const double *load, const double *torso_u) {
    double sum = 0;
    for (Index i = 0; i < layout->owned; i++)
        sum += mode->drive[i] * trace[i] - drive[i] - load[i] + mode->torso_weights[i] * torso_u[i];
    return comm_sum(&layout->comm, sum);
}

static Status find_constant_mode(Arena *arena, Exchange *exchange, bool lags_current) {
    const Heart *heart = exchange->interface->heart;
    const Torso *torso = exchange->interface->torso;
    const Layout *layout = torso->space->layout;
    ConstantMode *mode = exchange->constant = NEW(arena, ConstantMode, 1);
    mode->drive = vector_create(arena, layout);
    mode->torso_weights = vector_create(arena, layout);
    mode->torso_u = vector_create(arena, layout);
    matrix_apply(exchange->heart_mass, torso->space->one, mode->drive);
    matrix_apply(exchange->torso_mass, torso->space->one, mode->torso_weights);
    TRY(exchange_try_drive(exchange, mode->drive));
    mode->heart_u = COPY(arena, double, heart->extracellular->load, heart->space->layout->owned);
    mode->trace = COPY(arena, double, exchange->trace, layout->local);
    double *load = exchange->work;
    matrix_apply(exchange->torso_mass, mode->trace, load);
    if (!lags_current) {
        matrix_apply_add(exchange->heart_mass, 1, mode->trace, load);
        vector_combine(layout, -1, mode->drive, 1, load);
    }
    TRY(elliptic_solve_homogeneous(torso->problem, load, mode->torso_u));
    mode->lost_current = lost_current(mode, layout, mode->drive, mode->trace, load, mode->torso_u);
    // In a body of several pieces, the ground may be on one that has no interface.
    if (fabs(mode->lost_current) < 1e-10 * vector_dot(layout, torso->space->one, mode->drive))
        exchange->constant = NULL;
    return STATUS_OK;
}

// Adds to the step as much of the constant mode as makes the interface conserve current. This is
// the coarse correction of a two-level Schwarz method, with one coarse function.
static void conserve_current(Exchange *exchange, const double *load) {
    const ConstantMode *mode = exchange->constant;
    Heart *heart = exchange->interface->heart;
    Torso *torso = exchange->interface->torso;
    const Layout *layout = torso->space->layout;
    const double size =
        -lost_current(mode, layout, exchange->drive, exchange->trace, load, torso->u) /
        mode->lost_current;
    vector_combine(layout, size, mode->drive, 1, exchange->drive);
    vector_combine(layout, size, mode->trace, 1, exchange->trace);
    vector_combine(layout, size, mode->torso_u, 1, torso->u);
    vector_combine(heart->space->layout, size, mode->heart_u, 1, heart->u);
}

Status exchange_create(Arena *arena, const Interface *interface, RobinWeights weights,
                       Exchange *exchange) {
    Heart *heart = interface->heart;
    Torso *torso = interface->torso;
    const Space *outer = torso->space;
    *exchange = (Exchange){.interface = interface,
                           .heart_mass = assemble_facet_mass(arena, outer, outer, weights.heart),
                           .trace = vector_create(arena, outer->layout),
                           .mismatch = vector_create(arena, outer->layout),
                           .drive = vector_create(arena, outer->layout),
                           .flux = flux_create(arena, interface),
                           .gap = gap_create(arena, interface, weights.reach),
                           .inflow = vector_create(arena, heart->space->layout),
                           .work = vector_create(arena, outer->layout)};
    exchange->torso_mass = assemble_facet_mass(arena, outer, outer, weights.torso);
    TRY(trace_operator_create(arena, torso->context, heart->space, outer, weights.heart,
                              &exchange->to_torso));
    TRY(heart_connect(heart, &(Surroundings){.robin_weights = weights.heart, .inflow = true}));
    torso_connect(torso, exchange->torso_mass, NULL);
    if (interface->ground->kind == GROUND_SMALL)
        TRY(find_constant_mode(arena, exchange, weights.lags_current));
    return start(arena, exchange);
}

Status exchange_step_heart(Exchange *exchange) {
    Heart *heart = exchange->interface->heart;
    TRY(load_heart(exchange, exchange->drive));
    const double time = (double)(heart->steps + 1) * heart->domain->options->time.step;
    TRY(heart_step(heart,
                   ground_load(exchange->interface->ground, heart->space, time, exchange->inflow)));
    TRY(heart_update_u(heart));
    timers_switch(heart->domain->context->timers, STAGE_TORSO);
    return take_trace(exchange, heart->u);
}

Status exchange_try_drive(Exchange *exchange, const double *drive) {
    Extracellular *outer = exchange->interface->heart->extracellular;
    TRY(load_heart(exchange, drive));
    TRY(elliptic_solve_homogeneous(outer->problem, exchange->inflow, outer->load));
    return take_trace(exchange, outer->load);
}

Status exchange_step_torso(Exchange *exchange, const double *load) {
    const Interface *interface = exchange->interface;
    Torso *torso = interface->torso;
    const double time = heart_time(interface->heart);
    TRY(torso_solve(torso, time, ground_load(interface->ground, torso->space, time, load), NULL));
    if (exchange->constant)
        conserve_current(exchange, load);
    for (Index k = 0; k < interface->count; k++) {
        const Index i = interface->nodes[k];
        exchange->mismatch[i] = exchange->trace[i] - torso->u[i];
    }
    double shift = 0;
    TRY(gap_close_step(&exchange->gap, exchange->mismatch, &shift));
    if (exchange->gap.floats)
        matrix_apply_add(exchange->heart_mass, shift, torso->space->one, exchange->drive);
    return STATUS_OK;
}
