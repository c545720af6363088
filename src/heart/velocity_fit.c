// A front that arrives at the time T(x) obeys the eikonal equation (Keener, J. Math. Biol. 29,
// 1991)
//
//     sum over a of (c_a p_a)^2 = 1,
//
// where a is an axis of the tissue, c_a the velocity along it, and p_a the component of the
// slowness grad T. Gauss-Newton steps fit log c_a to this equation in all elements. Cauchy weights
// make those elements count for little that are far from it, where fronts start or collide.
//
// The information on an axis is the reciprocal of its diagonal entry in the inverse of the normal
// matrix. It is 1 for a plane front along the axis, about 0.15 for the slow axis of an elliptic
// front, and 0 if the fronts cannot tell this axis from the others.
#include "heart/velocity_fit.h"

#include "fem/nodes.h"
#include "fem/simplex.h"

// An element whose speed is off by this much, as a logarithm, has half the weight.
static const double OUTLYING = 0.15;
// The weight that keeps the ratios of the guess where the fronts say nothing of them.
static const double GUESS_WEIGHT = 1e-4;
// An axis with less information than the first has no velocity. The axes with less than the second
// are believed only if the logarithms of all their velocities are within MOST_SURPRISE of theory.
static const double LEAST_INFORMATION = 5e-3, AMPLE_INFORMATION = 0.1, MOST_SURPRISE = 0.18;
static const double SETTLED = 1e-5;
enum { MAX_ROUNDS = 50 };

typedef struct {
    Vec3 squares; // of the slowness along each axis
    double volume;
} Slowness;

static bool is_healthy(const Anatomy *anatomy, Index element) {
    return !lesions_scar(&anatomy->lesions, element) &&
           lesions_ischaemia(&anatomy->lesions, element) == 0;
}

// Gradients come by way of the nodes, since those of single elements are noisy on a coarse mesh.
static Slowness *gather(Arena *arena, const Anatomy *anatomy, const double *times, Index *count) {
    const LocalMesh *local_mesh = anatomy->local_mesh;
    const Mesh *mesh = &local_mesh->mesh;
    const VectorLayout *layout = nodes_layout(arena, local_mesh);
    double *shared = vector_create(arena, layout);
    vector_copy(layout, times, shared);
    layout_update_ghosts(layout, shared);
    const Vec3 *gradients = nodes_gradient(arena, local_mesh, layout, shared);
    Slowness *slownesses = NULL;
    for (Index element = 0; element < mesh->element_count; element++) {
        if (local_mesh->materials[element] != MATERIAL_HEART ||
            local_mesh->element_owners[element] != local_mesh->comm.rank ||
            !is_healthy(anatomy, element))
            continue;
        Vec3 sum = {{0}};
        for (int c = 0; c <= mesh->dimension; c++)
            sum = vec3_add(sum, gradients[mesh_element(mesh, element)[c]]);
        if (!(vec3_norm(sum) > 0))
            continue;
        Slowness sample = {.volume = simplex_of(local_mesh, element).volume};
        for (int axis = 0; axis < AXES; axis++) {
            const double slowness =
                vec3_dot(sum, anatomy->frames[element].axes[axis]) / (mesh->dimension + 1);
            sample.squares.x[axis] = slowness * slowness;
        }
        PUSH(arena, slownesses, *count, sample);
    }
    return slownesses;
}

// The normal equations for a change in the logarithms, per unit of weight.
typedef struct {
    Vec3 rows[AXES], right;
} NormalEquations;

static NormalEquations equations_at(const Comm *comm, const Slowness *slownesses, Index count,
                                    const double velocity[AXES]) {
    double sums[AXES + 1][AXES + 1] = {{0}};
    for (Index k = 0; k < count; k++) {
        double shares[AXES + 1], total = 0;
        for (int a = 0; a < AXES; a++)
            total += shares[a] = velocity[a] * velocity[a] * slownesses[k].squares.x[a];
        for (int a = 0; a < AXES; a++)
            shares[a] /= total;
        const double error = shares[AXES] = log(total) / 2;
        const double weight = slownesses[k].volume / (1 + error * error / (OUTLYING * OUTLYING));
        for (int a = 0; a < AXES; a++)
            for (int b = 0; b <= AXES; b++)
                sums[a][b] += weight * shares[a] * shares[b];
        sums[AXES][AXES] += weight;
    }
    comm_sum_array(comm, (double *)sums, sizeof sums / sizeof(double));
    NormalEquations equations;
    for (int a = 0; a < AXES; a++) {
        equations.right.x[a] = -sums[a][AXES] / sums[AXES][AXES];
        for (int b = 0; b < AXES; b++)
            equations.rows[a].x[b] = sums[a][b] / sums[AXES][AXES];
    }
    return equations;
}

// `moved` is the logarithm of each velocity over its guess; only their differences are penalised.
static void keep_ratios(NormalEquations *equations, Vec3 moved) {
    for (int a = 0; a < AXES; a++)
        for (int b = 0; b < AXES; b++) {
            const double weight = GUESS_WEIGHT * ((a == b) - 1.0 / AXES);
            equations->rows[a].x[b] += weight;
            equations->right.x[a] -= weight * moved.x[b];
        }
}

// The matrix is symmetric.
static Vec3 inverse_row(const Vec3 rows[AXES], int a) {
    const Vec3 cofactors = vec3_cross(rows[(a + 1) % AXES], rows[(a + 2) % AXES]);
    return vec3_scale(1 / vec3_dot(rows[a], cofactors), cofactors);
}

typedef struct {
    double velocity[AXES], information[AXES];
} AxisFit;

static AxisFit fit_axes(const Comm *comm, const Slowness *slownesses, Index count,
                        const double guess[AXES], int rounds) {
    AxisFit fit = {.velocity = {guess[0], guess[1], guess[2]}};
    Vec3 moved = {{0}}, step = {{1}};
    for (int round = 0; round < rounds && vec3_norm(step) > SETTLED; round++) {
        NormalEquations equations = equations_at(comm, slownesses, count, fit.velocity);
        keep_ratios(&equations, moved);
        for (int a = 0; a < AXES; a++) {
            const Vec3 row = inverse_row(equations.rows, a);
            step.x[a] = vec3_dot(row, equations.right);
            fit.information[a] = 1 / row.x[a];
            fit.velocity[a] *= exp(step.x[a]);
        }
        moved = vec3_add(moved, step);
    }
    return fit;
}

// Fits one factor on all of the guess, and gives the information that the fronts hold if its ratios
// are true.
static AxisFit fit_scale(const Comm *comm, const Slowness *slownesses, Index count,
                         const double guess[AXES]) {
    AxisFit fit = {.velocity = {guess[0], guess[1], guess[2]}};
    double step = 1;
    for (int round = 0; round < MAX_ROUNDS && fabs(step) > SETTLED; round++) {
        const Vec3 right = equations_at(comm, slownesses, count, fit.velocity).right;
        step = right.x[0] + right.x[1] + right.x[2];
        for (int a = 0; a < AXES; a++)
            fit.velocity[a] *= exp(step);
    }
    const AxisFit first_step = fit_axes(comm, slownesses, count, fit.velocity, 1);
    for (int a = 0; a < AXES; a++)
        fit.information[a] = first_step.information[a];
    return fit;
}

void velocity_fit(Arena *arena, const Anatomy *anatomy, const double *times,
                  double velocity[AXES]) {
    const LocalMesh *local_mesh = anatomy->local_mesh;
    Arena *scratch = arena_create(arena);
    Index count = 0;
    const Slowness *slownesses = gather(scratch, anatomy, times, &count);
    const AxisFit fit = fit_axes(&local_mesh->comm, slownesses, count, velocity, MAX_ROUNDS);
    for (int a = 0; a < AXES; a++)
        velocity[a] = fit.information[a] > LEAST_INFORMATION ? fit.velocity[a] : NAN;
    arena_destroy(scratch);
}

// A bath speeds a front up near the surface, and so tilts it there. The eikonal equation knows no
// bath, and explains the tilt by false velocities on the axes that the front did not run along.
static bool is_misled(const AxisFit *fit, const AxisFit *theory) {
    bool misled = false;
    for (int a = 0; a < AXES; a++)
        misled |= fit->information[a] > LEAST_INFORMATION &&
                  theory->information[a] < AMPLE_INFORMATION &&
                  fabs(log(fit->velocity[a] / theory->velocity[a])) > MOST_SURPRISE;
    return misled;
}

static VelocityVerdict judge(const AxisFit *fit, const AxisFit *theory, const VelocityPrior *prior,
                             int a) {
    if (!(fit->information[a] > LEAST_INFORMATION))
        return VELOCITY_NO_FRONT;
    if (theory->velocity[a] > prior->fastest)
        return VELOCITY_NOT_CONDUCTED;
    if (prior->from_theory && theory->information[a] < AMPLE_INFORMATION && is_misled(fit, theory))
        return VELOCITY_BENT_FRONT;
    return VELOCITY_MEASURED;
}

static MeasuredVelocities measure(Arena *arena, const Anatomy *anatomy, const double *times,
                                  const VelocityPrior *prior) {
    const LocalMesh *local_mesh = anatomy->local_mesh;
    Index count = 0;
    const Slowness *slownesses = gather(arena, anatomy, times, &count);
    const AxisFit fit = fit_axes(&local_mesh->comm, slownesses, count, prior->guess, MAX_ROUNDS);
    const AxisFit theory = fit_scale(&local_mesh->comm, slownesses, count, prior->guess);
    MeasuredVelocities measured;
    for (int a = 0; a < AXES; a++) {
        measured.verdicts[a] = judge(&fit, &theory, prior, a);
        measured.velocity[a] = measured.verdicts[a] == VELOCITY_MEASURED ? fit.velocity[a] : NAN;
    }
    return measured;
}

static void forget_surface(const LocalMesh *local_mesh, double *times) {
    for (const Facet *facet = local_mesh->facets;
         facet < local_mesh->facets + local_mesh->facet_count; facet++)
        for (int c = 0; c < local_mesh->mesh.dimension && facet->heart_element != NO_INDEX; c++)
            times[facet->nodes[c]] = INFINITY;
}

// A front speeds up as it nears a surface, so the surfaces count only if no node lies between them.
MeasuredVelocities velocity_of_run(Arena *arena, const Anatomy *anatomy, const double *times,
                                   const bool *driven, const VelocityPrior *prior) {
    const LocalMesh *local_mesh = anatomy->local_mesh;
    Arena *scratch = arena_create(arena);
    double *all = nodes_filled(scratch, local_mesh, INFINITY);
    for (Index node = 0; node < local_mesh->owned_nodes && local_mesh->in_heart[node]; node++)
        if (!driven || !driven[node])
            all[node] = times[node];
    double *inner = COPY(scratch, double, all, local_mesh->mesh.node_count);
    forget_surface(local_mesh, inner);
    MeasuredVelocities measured = measure(scratch, anatomy, inner, prior);
    bool any_front = false;
    for (int a = 0; a < AXES; a++)
        any_front |= measured.verdicts[a] != VELOCITY_NO_FRONT;
    if (!any_front)
        measured = measure(scratch, anatomy, all, prior);
    arena_destroy(scratch);
    return measured;
}
