// The explicit Robin-Robin coupling of Fernandez and Zemzemi, their equations (4.37) to (4.40).
// With B the interface's mass matrix times gamma sigma_T / h, and q the torso's current,
//     (K_H + B) u_e = B u_T^n - q^n + sources,     (K_T + B) u_T = B u_e + q^n.
#include "coupling/methods.h"
#include "coupling/robin_exchange.h"

typedef struct {
    Coupling base;
    RobinExchange exchange;
    double *load;
} RobinCoupling;

static Status step(Coupling *coupling) {
    RobinCoupling *robin = (RobinCoupling *)coupling;
    RobinExchange *exchange = &robin->exchange;
    const VectorLayout *layout = coupling->torso->space->layout;
    const SparseMatrix *mass = exchange->heart_mass;
    double *current = exchange->flux.values;
    vector_axpby(layout, -1, current, 0, exchange->robin_data);
    matrix_apply_add(mass, 1, coupling->torso->u, exchange->robin_data);
    TRY(exchange_step_heart(exchange));
    vector_copy(layout, current, robin->load);
    matrix_apply_add(mass, 1, exchange->trace, robin->load);
    TRY(exchange_step_torso(exchange, robin->load));
    if (exchange->flux.facewise)
        flux_update(&exchange->flux);
    else // the torso's residual, without the error that its solver left
        matrix_apply_add(mass, 1, exchange->mismatch, current);
    return STATUS_OK;
}

static void list_state(Coupling *coupling, CheckpointState *state) {
    RobinExchange *exchange = &((RobinCoupling *)coupling)->exchange;
    const VectorLayout *layout = coupling->torso->space->layout;
    mismatch_state(&exchange->monitor, state);
    state_add(state, (StateArray){"flux", exchange->flux.values, layout->owned, layout->keys});
}

static double *facet_weights(Arena *arena, const Interface *interface) {
    const Torso *torso = interface->torso;
    const LocalMesh *local_mesh = torso->space->local_mesh;
    double *weights = NEW(arena, double, local_mesh->facet_count);
    for (Index f = 0; f < local_mesh->facet_count; f++) {
        const Facet *facet = &local_mesh->facets[f];
        if (interface->ones[f] == 0)
            continue;
        const double h = local_mesh->mesh.dimension > 1
                             ? mean_edge(local_mesh, facet->nodes, local_mesh->mesh.dimension)
                             : simplex_of(local_mesh, facet->torso_element).volume;
        weights[f] = interface->coupling->options.robin_gamma *
                     torso->sigma[torso->space->slots[facet->torso_element]] / h;
    }
    return weights;
}

Status couple_robin(const Coupling *base, Coupling **coupling) {
    static const CouplingOperations operations = {.step = step, .state = list_state};
    Arena *arena = base->arena;
    RobinCoupling *robin = NEW(arena, RobinCoupling, 1);
    *robin =
        (RobinCoupling){.base = *base, .load = vector_create(arena, base->torso->space->layout)};
    *coupling = &robin->base;
    robin->base.operations = &operations;
    robin->base.ground = ground_create(arena, base->heart, base->torso, false);
    const Interface *interface = interface_create(arena, *coupling);
    const double *weights = facet_weights(arena, interface);
    return exchange_create(arena, interface, (RobinWeights){weights, weights, INFINITY, true},
                           &robin->exchange);
}
