#include "anatomy/specimen.h"
#include "fem/nodes.h"
#include "heart/conduction/muscle.h"

#define OBLIQUE "fibres.direction=1, 2, 0.5\nfibres.sheet=0, 0, 1\nheart.velocity_normal=0.2 m/s"

static const double speeds[AXES] = {0.6, 0.3, 0.2}; // mm/ms

static double *solve(const Bench *bench, const Specimen *cube, double *times) {
    EikonalMedium medium = medium_of_muscle(bench->arena, &cube->anatomy,
                                            nodes_layout(bench->arena, &cube->local_mesh));
    eikonal_solve(&medium, INFINITY, times);
    return times;
}

static double from_origin(const Specimen *cube, Index node) {
    double sum = 0;
    for (int axis = 0; axis < AXES; axis++)
        sum += pow(vec3_dot(cube->anatomy.frames[0].axes[axis], cube->local_mesh.mesh.nodes[node]) /
                       speeds[axis],
                   2);
    return sqrt(sum);
}

static double *from_corner(const Bench *bench, const Specimen *cube) {
    double *times = nodes_filled(bench->arena, &cube->local_mesh, INFINITY);
    for (Index node = 0; node < cube->local_mesh.owned_nodes; node++)
        if (from_origin(cube, node) < 25)
            times[node] = from_origin(cube, node);
    return solve(bench, cube, times);
}

static void plane_fronts_are_exact(void **state) {
    Bench *bench = *state;
    for (int dimension = 1; dimension <= 3; dimension++) {
        const Mesh mesh = shaken_cube(bench, dimension, 8);
        const Specimen *cube = specimen_on(bench, &bench->comm, &mesh, OBLIQUE);
        const Vec3 normal = {{1, dimension > 1 ? 0.4 : 0, dimension > 2 ? 0.7 : 0}};
        double speed = 0;
        for (int axis = 0; axis < AXES; axis++)
            speed =
                hypot(speed, speeds[axis] * vec3_dot(cube->anatomy.frames[0].axes[axis], normal));
        double *times = nodes_filled(bench->arena, &cube->local_mesh, INFINITY);
        const Vec3 *nodes = cube->local_mesh.mesh.nodes;
        for (Index node = 0; node < cube->local_mesh.owned_nodes; node++)
            for (int d = 0; d < dimension; d++)
                if (nodes[node].x[d] == 0 || (dimension > 1 && nodes[node].x[d] == 20))
                    times[node] = vec3_dot(normal, nodes[node]) / speed;
        solve(bench, cube, times);
        for (Index node = 0; node < cube->local_mesh.mesh.node_count; node++)
            assert_near(times[node], vec3_dot(normal, nodes[node]) / speed, 1e-5);
    }
}

static double mean_error(Bench *bench, int dimension, int divisions) {
    const Mesh mesh = shaken_cube(bench, dimension, divisions);
    const Specimen *cube = specimen_on(bench, &bench->comm, &mesh, OBLIQUE);
    const double *times = from_corner(bench, cube);
    double error = 0, size = 0;
    for (Index node = 0; node < cube->local_mesh.owned_nodes; node++) {
        error += fabs(times[node] - from_origin(cube, node));
        size += from_origin(cube, node);
    }
    return comm_sum(&bench->comm, error) / comm_sum(&bench->comm, size);
}

static void ellipsoidal_fronts_converge_at_first_order(void **state) {
    for (int dimension = 2; dimension <= 3; dimension++) {
        const int divisions = dimension == 2 ? 40 : 12;
        const double coarse = mean_error(*state, dimension, divisions);
        const double fine = mean_error(*state, dimension, 2 * divisions);
        print_message("%dD: errors %.4f and %.4f\n", dimension, coarse, fine);
        assert_near(log2(coarse / fine), 1, 0.2);
        assert_true(fine < 0.02);
    }
}

static void times_are_the_same_on_one_rank(void **state) {
    Bench *bench = *state;
    const Mesh mesh = shaken_cube(bench, 3, 10);
    const Comm alone = comm_create(bench->arena, MPI_COMM_SELF);
    const char *twisted = "fibres.direction=cos(z/4), sin(z/4), 0.3";
    const Specimen *cubes[] = {specimen_on(bench, &alone, &mesh, twisted),
                               specimen_on(bench, &bench->comm, &mesh, twisted)};
    double *by_key = NEW(bench->arena, double, mesh.node_count);
    for (int k = 0; k < 2; k++) {
        const LocalMesh *local_mesh = &cubes[k]->local_mesh;
        double *times = nodes_filled(bench->arena, local_mesh, INFINITY);
        for (Index node = 0; node < local_mesh->owned_nodes; node++)
            if (vec3_norm(local_mesh->mesh.nodes[node]) == 0)
                times[node] = 0;
        solve(bench, cubes[k], times);
        for (Index node = 0; node < local_mesh->mesh.node_count; node++)
            if (k == 0)
                by_key[local_mesh->global_node_numbers[node]] = times[node];
            else
                assert_near(times[node], by_key[local_mesh->global_node_numbers[node]], 1e-5);
    }
}

// A wall of scar from the edge y = 0 up to y = 15 stands between the corners (0, 0) and (20, 0).
static void fronts_go_round_scar(void **state) {
    const Bench *bench = *state;
    const Mesh mesh = mesh_grid(bench->arena, 2, (Vec3){{20, 20}}, (const int[3]){80, 80});
    const Specimen *square = specimen_on(bench, &bench->comm, &mesh,
                                         "heart.velocity_across=0.6 m/s\ntissue.wall.kind=scar\n"
                                         "tissue.wall.where=abs(x - 10) < 1 && y < 15");
    const Vec3 *nodes = square->local_mesh.mesh.nodes;
    double *times = nodes_filled(bench->arena, &square->local_mesh, INFINITY);
    for (Index node = 0; node < square->local_mesh.owned_nodes; node++)
        times[node] = vec3_norm(nodes[node]) == 0 ? 0 : INFINITY;
    solve(bench, square, times);
    for (Index node = 0; node < square->local_mesh.mesh.node_count; node++) {
        assert_int_equal(times[node] == INFINITY,
                         fabs(nodes[node].x[0] - 10) < 0.99 && nodes[node].x[1] < 14.99);
        if (vec3_distance(nodes[node], (Vec3){{20, 0}}) < 1e-9)
            assert_near(times[node] / ((2 * hypot(9, 15) + 2) / 0.6), 1, 0.03);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(plane_fronts_are_exact),
        TEST(ellipsoidal_fronts_converge_at_first_order),
        TEST(times_are_the_same_on_one_rank),
        TEST(fronts_go_round_scar),
    };
    return run_on_all_ranks(tests, LENGTH(tests));
}
