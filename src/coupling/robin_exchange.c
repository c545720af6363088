#include "coupling/robin_exchange.h"

#include "coupling/initial.h"
#include "fem/assemble.h"

static Status load_heart(RobinExchange *exchange, const double *robin_data) {
    return trace_operator_apply_transpose(exchange->to_torso, robin_data, exchange->inflow);
}

static Status take_trace(RobinExchange *exchange, double *u) {
    return trace_operator_apply(exchange->to_torso, u, exchange->trace);
}

static Status start(Arena *arena, RobinExchange *exchange) {
    Heart *heart = exchange->interface->heart;
    Torso *torso = exchange->interface->torso;
    TRY(initial_potentials(arena, exchange->interface));
    flux_update(&exchange->flux);
    matrix_apply(exchange->heart_mass, torso->u, exchange->robin_data);
    vector_axpby(torso->space->layout, -1, exchange->flux.values, 1, exchange->robin_data);
    TRY(load_heart(exchange, exchange->robin_data));
    extracellular_set_inflow(heart->extracellular, ground_load(exchange->interface->ground,
                                                               heart->space, 0, exchange->inflow));
    return heart_update_u(heart);
}

// The net current that leaves the heart, B_H u_e - g, less that which enters the torso,
// load - B_T u_T.
static double lost_current(const ConstantMode *mode, const VectorLayout *layout,
                           const double *robin_data, const double *trace, const double *load,
                           const double *torso_u) {
    double sum = 0;
    for (Index i = 0; i < layout->owned; i++)
        sum += mode->robin_data[i] * trace[i] - robin_data[i] - load[i] +
               mode->torso_weights[i] * torso_u[i];
    return comm_sum(&layout->comm, sum);
}

static Status find_constant_mode(Arena *arena, RobinExchange *exchange, bool lags_current) {
    const Heart *heart = exchange->interface->heart;
    const Torso *torso = exchange->interface->torso;
    const VectorLayout *layout = torso->space->layout;
    ConstantMode *mode = exchange->constant = NEW(arena, ConstantMode, 1);
    mode->robin_data = vector_create(arena, layout);
    mode->torso_weights = vector_create(arena, layout);
    mode->torso_u = vector_create(arena, layout);
    matrix_apply(exchange->heart_mass, torso->space->one, mode->robin_data);
    matrix_apply(exchange->torso_mass, torso->space->one, mode->torso_weights);
    TRY(exchange_try_data(exchange, mode->robin_data));
    mode->heart_u = COPY(arena, double, heart->extracellular->load, heart->space->layout->owned);
    mode->trace = COPY(arena, double, exchange->trace, layout->local);
    double *load = exchange->work;
    matrix_apply(exchange->torso_mass, mode->trace, load);
    if (!lags_current) {
        matrix_apply_add(exchange->heart_mass, 1, mode->trace, load);
        vector_axpby(layout, -1, mode->robin_data, 1, load);
    }
    TRY(elliptic_solve_homogeneous(torso->problem, load, mode->torso_u));
    mode->lost_current =
        lost_current(mode, layout, mode->robin_data, mode->trace, load, mode->torso_u);
    // In a body of several pieces, the ground may be on one that has no interface.
    if (fabs(mode->lost_current) < 1e-10 * vector_dot(layout, torso->space->one, mode->robin_data))
        exchange->constant = NULL;
    return STATUS_OK;
}

// Adds to the step as much of the constant mode as makes the interface conserve current. This is
// the coarse correction of a two-level Schwarz method, with one coarse function.
static void conserve_current(RobinExchange *exchange, const double *load) {
    const ConstantMode *mode = exchange->constant;
    Heart *heart = exchange->interface->heart;
    Torso *torso = exchange->interface->torso;
    const VectorLayout *layout = torso->space->layout;
    const double size =
        -lost_current(mode, layout, exchange->robin_data, exchange->trace, load, torso->u) /
        mode->lost_current;
    vector_axpby(layout, size, mode->robin_data, 1, exchange->robin_data);
    vector_axpby(layout, size, mode->trace, 1, exchange->trace);
    vector_axpby(layout, size, mode->torso_u, 1, torso->u);
    vector_axpby(heart->space->layout, size, mode->heart_u, 1, heart->u);
}

Status exchange_create(Arena *arena, const Interface *interface, RobinWeights weights,
                       RobinExchange *exchange) {
    Heart *heart = interface->heart;
    Torso *torso = interface->torso;
    const FunctionSpace *outer = torso->space;
    *exchange =
        (RobinExchange){.interface = interface,
                        .heart_mass = assemble_facet_mass(arena, outer, outer, weights.heart),
                        .trace = vector_create(arena, outer->layout),
                        .mismatch = vector_create(arena, outer->layout),
                        .robin_data = vector_create(arena, outer->layout),
                        .flux = flux_create(arena, interface),
                        .monitor = mismatch_create(arena, interface, weights.penetration_depth),
                        .inflow = vector_create(arena, heart->space->layout),
                        .work = vector_create(arena, outer->layout)};
    exchange->torso_mass = assemble_facet_mass(arena, outer, outer, weights.torso);
    TRY(trace_operator_create(arena, torso->context, heart->space, outer, weights.heart,
                              &exchange->to_torso));
    TRY(heart_connect(heart, &(HeartSurroundings){.robin_weights = weights.heart, .inflow = true}));
    torso_connect(torso, exchange->torso_mass, NULL);
    if (interface->ground->kind == GROUND_SMALL)
        TRY(find_constant_mode(arena, exchange, weights.lags_current));
    return start(arena, exchange);
}

Status exchange_step_heart(RobinExchange *exchange) {
    Heart *heart = exchange->interface->heart;
    TRY(load_heart(exchange, exchange->robin_data));
    const double time = (double)(heart->steps + 1) * heart->domain->options->time.step;
    TRY(heart_step(heart,
                   ground_load(exchange->interface->ground, heart->space, time, exchange->inflow)));
    TRY(heart_update_u(heart));
    timers_switch(heart->domain->context->timers, STAGE_TORSO);
    return take_trace(exchange, heart->u);
}

Status exchange_try_data(RobinExchange *exchange, const double *robin_data) {
    ExtracellularProblem *outer = exchange->interface->heart->extracellular;
    TRY(load_heart(exchange, robin_data));
    TRY(elliptic_solve_homogeneous(outer->problem, exchange->inflow, outer->load));
    return take_trace(exchange, outer->load);
}

Status exchange_step_torso(RobinExchange *exchange, const double *load) {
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
    TRY(mismatch_end_step(&exchange->monitor, exchange->mismatch, &shift));
    if (exchange->monitor.floats)
        matrix_apply_add(exchange->heart_mass, shift, torso->space->one, exchange->robin_data);
    return STATUS_OK;
}
