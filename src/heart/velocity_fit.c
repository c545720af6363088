// A front with the slowness p = grad T satisfies sum (c_a p_a)^2 = 1 over the axes a. The
// logarithms of the c_a are fitted to that by Gauss-Newton steps. Cells far from it, where fronts
// collide or start, count for little.
#include "heart/velocity_fit.h"

#include "fem/nodes.h"
#include "fem/simplex.h"

// A cell whose speed is off by this much, as a logarithm, has half the weight.
static const double OUTLYING = 0.15;
// As shares of all the weight: what holds the ratios of the guess where the fronts say nothing of
// them, and what they must say of an axis for it to show.
static const double GUESS_WEIGHT = 1e-4, LEAST_WEIGHT = 5e-3;
static const double SETTLED = 1e-5;
enum { MAX_ROUNDS = 50 };

typedef struct {
    Vec3 squares; // of the slowness along each axis
    double volume;
} Passing;

static bool is_healthy(const Anatomy *anatomy, Index element) {
    return !(anatomy->scar && anatomy->scar[element]) &&
           !(anatomy->ischaemia && anatomy->ischaemia[element] > 0);
}

// Gradients come by way of the nodes, since those of single cells are noisy on a coarse mesh.
static Passing *gather(Arena *arena, const LocalMesh *local_mesh, const Anatomy *anatomy,
                       const double *times, Index *count) {
    const Mesh *mesh = &local_mesh->mesh;
    const Layout *layout = nodes_layout(arena, local_mesh);
    double *shared = vector_create(arena, layout);
    vector_copy(layout, times, shared);
    layout_update(layout, shared);
    const Vec3 *gradients = nodes_gradient(arena, local_mesh, layout, shared);
    Passing *passings = NULL;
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
        Passing passing = {.volume = simplex_of(local_mesh, element).volume};
        for (int axis = 0; axis < AXES; axis++) {
            const double slowness =
                vec3_dot(sum, anatomy->frames[element].axes[axis]) / (mesh->dimension + 1);
            passing.squares.x[axis] = slowness * slowness;
        }
        PUSH(arena, passings, *count, passing);
    }
    return passings;
}

// The normal equations for a change in the logarithms, per unit of weight.
typedef struct {
    Vec3 rows[AXES], right;
} Equations;

static Equations equations_at(const Comm *comm, const Passing *passings, Index count,
                              const double velocity[AXES]) {
    double sums[AXES + 1][AXES + 1] = {{0}};
    for (Index k = 0; k < count; k++) {
        double shares[AXES + 1], total = 0;
        for (int a = 0; a < AXES; a++)
            total += shares[a] = velocity[a] * velocity[a] * passings[k].squares.x[a];
        for (int a = 0; a < AXES; a++)
            shares[a] /= total;
        const double error = shares[AXES] = log(total) / 2;
        const double weight = passings[k].volume / (1 + error * error / (OUTLYING * OUTLYING));
        for (int a = 0; a < AXES; a++)
            for (int b = 0; b <= AXES; b++)
                sums[a][b] += weight * shares[a] * shares[b];
        sums[AXES][AXES] += weight;
    }
    comm_sum_array(comm, (double *)sums, sizeof sums / sizeof(double));
    Equations equations;
    for (int a = 0; a < AXES; a++) {
        equations.right.x[a] = -sums[a][AXES] / sums[AXES][AXES];
        for (int b = 0; b < AXES; b++)
            equations.rows[a].x[b] = sums[a][b] / sums[AXES][AXES];
    }
    return equations;
}

// `moved` is the logarithm of each velocity over its guess; only their differences are held.
static void hold_ratios(Equations *equations, Vec3 moved) {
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

void velocity_fit(Arena *arena, const LocalMesh *local_mesh, const Anatomy *anatomy,
                  const double *times, double velocity[AXES]) {
    Arena *scratch = arena_create(arena);
    Index count = 0;
    const Passing *passings = gather(scratch, local_mesh, anatomy, times, &count);
    Vec3 moved = {{0}}, step = {{1}}, weights = {{0}};
    for (int round = 0; round < MAX_ROUNDS && vec3_norm(step) > SETTLED; round++) {
        Equations equations = equations_at(&local_mesh->comm, passings, count, velocity);
        hold_ratios(&equations, moved);
        for (int a = 0; a < AXES; a++) {
            const Vec3 row = inverse_row(equations.rows, a);
            step.x[a] = vec3_dot(row, equations.right);
            weights.x[a] = 1 / row.x[a];
            velocity[a] *= exp(step.x[a]);
        }
        moved = vec3_add(moved, step);
    }
    for (int a = 0; a < AXES; a++)
        velocity[a] = weights.x[a] > LEAST_WEIGHT ? velocity[a] : NAN;
    arena_destroy(scratch);
}
