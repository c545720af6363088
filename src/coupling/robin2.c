// An explicit Robin-Robin coupling of second order. A step is one sweep of an optimised Schwarz
// iteration on the heart's Robin data g, from a value that is extrapolated in time:
//     (K_H + B_H) u_e = g + sources,     (K_T + B_T) u_T = (B_H + B_T) u_e - g,
//     g += relaxation (B_H + B_T) (u_T - u_e).
// K_H and K_T are the stiffness matrices of heart and torso. B_H and B_T are the interface's mass
// matrix times each side's Robin weight, which stands in for the conductance of the other side
// (Gander, Optimized Schwarz methods, SIAM J. Numer. Anal. 44, 2006).
//
// The measurements below are cells of the table of benchmarks/couplings.py: the difference from
// full coupling for a body, by its name there, and a ratio of conductivities. To repeat one, change
// the constant and run that script.
#include "coupling/methods.h"
#include "coupling/robin_exchange.h"
#include "coupling/smoother.h"

#include "fem/assemble.h"

// A sweep removes the share `gain` of a mode's error. With p = relaxation * gain, the extrapolated
// error obeys e' = (1 - p) (2 e - e_earlier), which decays if 0 < p < 4/3. Between two half-spaces
// the gain lies between 0 and 2, and so 2/3 is the largest relaxation that is safe for all modes.
static const double USUAL_RELAXATION = 2.0 / 3;
// A ground close to the heart gives larger gains, so the largest is measured, and p is kept 14%
// below its limit. "In a grounded bath" at 0.01 gives 0.26% with this value and 0.23% with 1.3,
// and is unstable with 1.4.
static const double SAFE_PRODUCT = 1.15;
// The power method finds the gain that is farthest from its shift. The gains of the ordinary bodies
// lie between 0, for floating potentials, and about 1.4, and this is the middle of that range. From
// 1.725 up a gain limits the relaxation.
static const double SHIFT = 0.7;
// In 12 steps such a gain grows (1.025 / 0.7)^12 = 100 times as much as the modes from 0 to 1.4.
// "In a grounded bath" has the same four digits after 6, 12 and 200 steps. A gain that does limit
// the relaxation is iterated until it settles, or the result would depend on the nodes' numbers.
enum { POWER_STEPS = 12, MOST_POWER_STEPS = 100 };
// The start is uniform noise from -0.9 to 1.1. Its mean feeds the long modes, which a ground
// excites.
static const double START_MEAN = 0.1;
// The factor on the smoothing of the trend. "Sphere, jacobi" at 1 is unstable with 0.5, and gives
// 0.30% with 1 and 0.29% with 3. So a margin of three costs nothing.
static const double DAMPING = 3;
// The factor on the depth in penetration_depth(). Dividing it by 3 has the effect of
// scheme.robin_gamma = 3:
//     factor                       1       3       9
//     "sphere, 8 mm wall" at 1     0.30%   0.11%   0.80%
//     "ring" at 1                  1.28%   0.16%   0.20%
//     "sphere, 2 mm wall" at 0.1   2.56%   0.54%   0.18%
static const double DEPTH_FACTOR = 3;
// In a plane the torso conducts long modes away less well, so its depth is larger. "Thin wall" at
// 0.1 gives 4.67% without this factor and 1.06% with it; "ring" at 1 gives 0.67% and 0.16%.
static const double PLANE_FACTOR = 3;

typedef struct {
    Coupling base;
    RobinExchange exchange;
    const SparseMatrix *both_masses;
    InterfaceSmoother smoother;
    double relaxation;
    double *load, *robin_data_earlier, *trend;
} Robin2Coupling;

static const double *load_torso(Robin2Coupling *self, const double *robin_data) {
    vector_axpby(self->both_masses->rows, -1, robin_data, 0, self->load);
    matrix_apply_add(self->both_masses, 1, self->exchange.trace, self->load);
    return self->load;
}

static void extrapolate(Robin2Coupling *self) {
    const Interface *interface = self->exchange.interface;
    double *robin_data = self->exchange.robin_data;
    for (Index k = 0; k < interface->count; k++) {
        const Index i = interface->nodes[k];
        self->trend[i] = robin_data[i] - self->robin_data_earlier[i];
        self->robin_data_earlier[i] = robin_data[i];
    }
    smoother_apply(&self->smoother, self->trend);
    for (Index k = 0; k < interface->count; k++)
        robin_data[interface->nodes[k]] += self->trend[interface->nodes[k]];
}

static Status step(Coupling *coupling) {
    Robin2Coupling *self = (Robin2Coupling *)coupling;
    RobinExchange *exchange = &self->exchange;
    extrapolate(self);
    TRY(exchange_step_heart(exchange));
    TRY(exchange_step_torso(exchange, load_torso(self, exchange->robin_data)));
    matrix_apply_add(self->both_masses, -self->relaxation, exchange->mismatch,
                     exchange->robin_data);
    return STATUS_OK;
}

static void list_state(Coupling *coupling, CheckpointState *state) {
    Robin2Coupling *self = (Robin2Coupling *)coupling;
    const VectorLayout *layout = coupling->torso->space->layout;
    mismatch_state(&self->exchange.monitor, state);
    state_add(state, (StateArray){"drive", self->exchange.robin_data, layout->owned, layout->keys});
    state_add(state,
              (StateArray){"drive_earlier", self->robin_data_earlier, layout->owned, layout->keys});
}

static Status choose_relaxation(Arena *arena, Robin2Coupling *self) {
    RobinExchange *exchange = &self->exchange;
    const Interface *interface = exchange->interface;
    const Torso *torso = interface->torso;
    const VectorLayout *layout = torso->space->layout;
    const bool *fixed = boundary_dirichlet_mask(torso->boundary);
    double *mode = vector_create(arena, layout), *difference = vector_create(arena, layout);
    for (Index i = 0; i < layout->owned; i++) {
        const Checksum bits = checksum_bytes(0, &layout->keys[i], sizeof(GlobalIndex));
        mode[i] = interface->mask[i] ? (double)(bits & 0xffff) / 0x8000 - (1 - START_MEAN) : 0;
    }
    timers_switch(torso->context->timers, STAGE_SOLVER_SETUP);
    double growth = vector_norm(layout, mode), earlier = 0;
    for (int k = 0; k < MOST_POWER_STEPS && growth > 0; k++) {
        const bool limits = USUAL_RELAXATION * (SHIFT + growth) > SAFE_PRODUCT;
        const bool settled = fabs(growth - earlier) < torso->context->plan.tolerance * growth;
        if (k >= POWER_STEPS && (!limits || settled))
            break;
        earlier = growth;
        vector_axpby(layout, 0, mode, 1 / growth, mode);
        TRY(exchange_try_data(exchange, mode));
        TRY(elliptic_solve_homogeneous(torso->problem, load_torso(self, mode), difference));
        vector_axpby(layout, 1, exchange->trace, -1, difference);
        vector_axpby(layout, 0, mode, -SHIFT, mode);
        matrix_apply_add(self->both_masses, 1, difference, mode);
        for (Index i = 0; i < layout->owned; i++)
            mode[i] *= !fixed[i];
        growth = vector_norm(layout, mode);
    }
    self->relaxation = fmin(USUAL_RELAXATION, SAFE_PRODUCT / (SHIFT + growth));
    self->base.results.largest_gain = SHIFT + growth;
    self->base.results.relaxation = self->relaxation;
    arena_release(mode);
    arena_release(difference);
    return STATUS_OK;
}

// The depth to which a typical mode of the interface reaches into either side, in cm. A mode of
// wave number k meets the conductance sigma k. The best single weight is at the geometric mean of
// the shortest and the longest waves, which the mesh's edge and the wall's thickness set.
static double penetration_depth(const LocalMesh *local_mesh) {
    const MeshSummary *global = &local_mesh->global;
    const double thickness = global->heart_volume / global->interface_area;
    if (local_mesh->mesh.dimension == 1)
        return local_mesh->scale * thickness;
    return DEPTH_FACTOR * local_mesh->scale * sqrt(global->heart_edge * thickness);
}

static double depth_in_torso(const LocalMesh *local_mesh) {
    return (local_mesh->mesh.dimension == 2 ? PLANE_FACTOR : 1) * penetration_depth(local_mesh);
}

static double mean_conductivity(const Heart *heart, SigmaKind kind, Index element) {
    const Tensor sigma = conductivity_at(heart->domain->conductivity, kind, element);
    return (sigma.xx + sigma.yy + sigma.zz) / heart->space->basis->dimension;
}

// A change of u_e reaches a bidomain's V_m only in the next step, and that delay would make short
// waves of the extrapolation grow. For a wave of number k, the share of u_e that comes back through
// V_m in a step is k^2 step sigma_i^2 / ((sigma_i + sigma_e) A_m C_m). The trend loses DAMPING
// times that share. It is proportional to the step, so the coupling keeps its second order.
static InterfaceSmoother smoother_of_trend(Arena *arena, const Interface *interface) {
    const Heart *heart = interface->heart;
    const HeartOptions *options = heart->domain->options;
    const LocalMesh *local_mesh = heart->space->local_mesh;
    double *squares = NEW(arena, double, local_mesh->facet_count);
    for (Index f = 0; f < local_mesh->facet_count && heart_is_bidomain(options); f++) {
        if (interface->ones[f] == 0)
            continue;
        const Index element = local_mesh->facets[f].heart_element;
        const double inside = mean_conductivity(heart, SIGMA_INTRACELLULAR, element);
        squares[f] = DAMPING * options->time.step * inside / heart_capacity(options) * inside /
                     mean_conductivity(heart, SIGMA_BULK, element);
    }
    return smoother_create(arena, interface, squares);
}

Status couple_robin2(const Coupling *base, Coupling **coupling) {
    static const CouplingOperations operations = {.step = step, .state = list_state};
    Arena *arena = base->arena;
    const Heart *heart = base->heart;
    const Torso *torso = base->torso;
    const LocalMesh *local_mesh = torso->space->local_mesh;
    const VectorLayout *layout = torso->space->layout;
    Robin2Coupling *self = NEW(arena, Robin2Coupling, 1);
    *self = (Robin2Coupling){.base = *base, .load = vector_create(arena, layout)};
    *coupling = &self->base;
    self->base.operations = &operations;
    self->base.ground = ground_create(arena, base->heart, base->torso, false);
    const Interface *interface = interface_create(arena, *coupling);
    double *for_heart = NEW(arena, double, local_mesh->facet_count);
    double *for_torso = NEW(arena, double, local_mesh->facet_count);
    const double gamma = base->options.robin_gamma;
    const double into_torso = depth_in_torso(local_mesh) / gamma,
                 into_heart = penetration_depth(local_mesh) / gamma;
    for (Index f = 0; f < local_mesh->facet_count; f++)
        if (interface->ones[f] != 0) {
            const Facet *facet = &local_mesh->facets[f];
            for_heart[f] = torso->sigma[torso->space->slots[facet->torso_element]] / into_torso;
            for_torso[f] = mean_conductivity(heart, SIGMA_BULK, facet->heart_element) / into_heart;
        }
    TRY(exchange_create(arena, interface, (RobinWeights){for_heart, for_torso, into_torso, false},
                        &self->exchange));
    const MatrixTerm terms[] = {{.matrix = self->exchange.heart_mass, 1},
                                {.matrix = self->exchange.torso_mass, 1}};
    self->both_masses =
        matrix_prepare(arena, matrix_sum(arena, layout, layout, terms, LENGTH(terms)));
    self->robin_data_earlier = COPY(arena, double, self->exchange.robin_data, layout->local);
    self->trend = vector_create(arena, layout);
    self->smoother = smoother_of_trend(arena, interface);
    return choose_relaxation(arena, self);
}
