#include "coupling/mismatch.h"

// The root mean square of u_T on the interface, in mV, above which the coupling has diverged. It is
// a bound, and no result depends on it: a defibrillator puts at most a few hundred volts on the
// heart, and an unstable mode, which grows geometrically, passes any bound in a few more steps.
static const double RUNAWAY = 1e6;
// In mV. A resting heart leaves potentials below this from rounding and the solvers' tolerance.
// Their ratio means nothing, so such steps do not count.
static const double QUIET = 1e-6;

// The positions of the sums that a step needs, which share one reduction.
enum { MISMATCH, POTENTIAL, NODES, INTEGRAL, VOLUME, DIPOLES, SUMS = DIPOLES + 6 };

// Adds a third of each triangle, or half of each line, to its nodes.
static void add_facet(const LocalMesh *local_mesh, const Facet *facet, double penetration_depth,
                      Vec3 *at_nodes[2]) {
    const int corners = local_mesh->mesh.dimension;
    const FaceSide side = face_side(local_mesh, facet->heart_element, facet->nodes);
    const Box box = local_mesh->global.heart_box;
    const Vec3 centre = vec3_scale(0.5, vec3_add(box.low, box.high));
    for (int k = 0; k < corners; k++) {
        const Index node = facet->nodes[k];
        const Vec3 arm = vec3_scale(local_mesh->scale / penetration_depth,
                                    vec3_sub(local_mesh->mesh.nodes[node], centre));
        const Vec3 moments[] = {[MISMATCH] = vec3_sub(side.normal, arm), [POTENTIAL] = side.normal};
        for (int kind = MISMATCH; kind <= POTENTIAL; kind++)
            at_nodes[kind][node] =
                vec3_add(at_nodes[kind][node], vec3_scale(side.area / corners, moments[kind]));
    }
}

InterfaceMismatch mismatch_create(Arena *arena, const Interface *interface,
                                  double penetration_depth) {
    const LocalMesh *local_mesh = interface->torso->space->local_mesh;
    const GroundKind ground = interface->ground->kind;
    InterfaceMismatch monitor = {.interface = interface,
                                 .floats = ground == GROUND_NONE || ground == GROUND_REFERENCE};
    Vec3 *at_nodes[] = {NEW(arena, Vec3, local_mesh->mesh.node_count),
                        NEW(arena, Vec3, local_mesh->mesh.node_count)};
    for (Index f = 0; f < local_mesh->facet_count; f++)
        if (interface->ones[f] != 0)
            add_facet(local_mesh, &local_mesh->facets[f], penetration_depth, at_nodes);
    for (int kind = MISMATCH; kind <= POTENTIAL; kind++) {
        monitor.moments[kind] = NEW(arena, Vec3, interface->count);
        for (Index k = 0; k < interface->count; k++)
            monitor.moments[kind][k] =
                at_nodes[kind][interface->torso->space->dof_nodes[interface->nodes[k]]];
        arena_release(at_nodes[kind]);
    }
    return monitor;
}

static void sum_over_interface(const InterfaceMismatch *monitor, const double *mismatch,
                               double *sums) {
    const Interface *interface = monitor->interface;
    sums[NODES] = interface->count;
    for (Index k = 0; k < interface->count; k++) {
        const Index i = interface->nodes[k];
        const double values[] = {[MISMATCH] = mismatch[i], [POTENTIAL] = interface->torso->u[i]};
        for (int kind = MISMATCH; kind <= POTENTIAL; kind++) {
            sums[kind] += values[kind] * values[kind];
            for (int axis = 0; axis < 3; axis++)
                sums[DIPOLES + 3 * kind + axis] += values[kind] * monitor->moments[kind][k].x[axis];
        }
    }
}

static void sum_over_heart(const Heart *heart, double *sums) {
    double integral = 0, volume = 0;
#pragma omp simd reduction(+ : integral, volume)
    for (Index i = 0; i < heart->space->layout->owned; i++) {
        integral += heart->space->volumes[i] * heart->u[i];
        volume += heart->space->volumes[i] * heart->space->one[i];
    }
    sums[INTEGRAL] = integral;
    sums[VOLUME] = volume;
}

static void update_results(InterfaceMismatch *monitor, const double *sums) {
    CouplingResults *results = &monitor->interface->coupling->results;
    double *ratios[] = {&results->mismatch, &results->dipole_mismatch};
    const bool quiet = sums[MISMATCH] + sums[POTENTIAL] < sums[NODES] * QUIET * QUIET;
    for (int kind = MISMATCH; kind <= POTENTIAL && !quiet; kind++) {
        const double *moment = sums + DIPOLES + 3 * kind;
        monitor->squares[kind] += sums[kind];
        monitor->squares[2 + kind] +=
            moment[0] * moment[0] + moment[1] * moment[1] + moment[2] * moment[2];
    }
    for (int k = 0; k < LENGTH(ratios); k++) {
        const double *pair = monitor->squares + 2 * k;
        *ratios[k] = pair[POTENTIAL] > 0 ? sqrt(pair[MISMATCH] / pair[POTENTIAL]) : 0;
    }
}

Status mismatch_end_step(InterfaceMismatch *monitor, const double *mismatch, double *shift) {
    Heart *heart = monitor->interface->heart;
    Torso *torso = monitor->interface->torso;
    double sums[SUMS] = {0};
    sum_over_interface(monitor, mismatch, sums);
    if (monitor->floats)
        sum_over_heart(heart, sums);
    comm_sum_array(&heart->space->layout->comm, sums, SUMS);
    if (!(sums[POTENTIAL] <= sums[NODES] * RUNAWAY * RUNAWAY))
        return FAIL(torso->context->report,
                    "the run is unstable: the potential on the interface grows without bound; take "
                    "a smaller time.step, or set scheme.coupling = full");
    update_results(monitor, sums);
    *shift = monitor->floats ? -sums[INTEGRAL] / sums[VOLUME] : 0;
    if (monitor->floats) {
        vector_axpby(heart->space->layout, *shift, heart->space->one, 1, heart->u);
        vector_axpby(torso->space->layout, *shift, torso->space->one, 1, torso->u);
    }
    return STATUS_OK;
}

void mismatch_state(InterfaceMismatch *monitor, CheckpointState *state) {
    Torso *torso = monitor->interface->torso;
    const VectorLayout *layout = torso->space->layout;
    state_add(state, (StateArray){"ut", torso->u, layout->owned, layout->keys});
    state_add(state, (StateArray){"mismatch", monitor->squares, LENGTH(monitor->squares), NULL});
}
