// Cubes of a grid are taken whole, or as prisms or pyramids, with their nodes numbered at random.
#include "mesh/read/builder.h"
#include "mesh/simplex.h"
#include "mesh/topology.h"
#include "support/check.h"

enum { CUBES = 4, SIDE = CUBES + 1, CORNERS = SIDE * SIDE * SIDE, NODES = 2 * CORNERS };

typedef struct {
    Bench *bench;
    MeshBuilder *builder;
    int64_t numbers[NODES]; // of the grid's corners, then of the cubes' centres
} Grid;

static int pick(Bench *bench, int count) {
    return (int)(bench_random(bench) * count);
}

// Inner nodes are moved, so that faces are warped. `salt` changes only the nodes' numbers.
static void add_nodes(Grid *grid, int salt) {
    for (int i = 0; i < NODES; i++) {
        const int place[] = {i % SIDE, i / SIDE % SIDE, i / SIDE / SIDE % SIDE};
        Vec3 position;
        for (int k = 0; k < 3; k++)
            position.x[k] = place[k] + (i >= CORNERS ? 0.5 : 0) +
                            (place[k] % CUBES ? 0.2 * (bench_random(grid->bench) - 0.5) : 0);
        grid->numbers[i] = (i * salt + 5) % 1009;
        assert_ok(grid->bench,
                  builder_add_node(grid->builder, grid->numbers[i], position, NOWHERE));
    }
}

static void add(const Grid *grid, Shape shape, const int64_t *cube, const int *corners, int tag) {
    int64_t nodes[MAX_SHAPE_CORNERS];
    for (int k = 0; k < shape_info[shape].corners; k++)
        nodes[k] = cube[corners[k]];
    assert_ok(grid->bench, builder_add_element(grid->builder, shape, nodes,
                                               shape_info[shape].corners, tag, NOWHERE));
}

// Prisms fill whole columns, since their triangles must meet triangles.
static void add_cube(const Grid *grid, int first) {
    static const int steps[] = {0, 1, 1 + SIDE, SIDE};
    static const int hexahedra[][8] = {
        {0, 1, 2, 3, 4, 5, 6, 7}, {1, 5, 6, 2, 0, 4, 7, 3}, {7, 6, 2, 3, 4, 5, 1, 0}};
    static const int pyramids[][5] = {{0, 1, 2, 3, 8}, {4, 5, 6, 7, 8}, {0, 1, 5, 4, 8},
                                      {1, 2, 6, 5, 8}, {2, 3, 7, 6, 8}, {3, 0, 4, 7, 8}};
    int64_t cube[9] = {[8] = grid->numbers[CORNERS + first]};
    for (int k = 0; k < 8; k++)
        cube[k] = grid->numbers[first + steps[k % 4] + k / 4 * SIDE * SIDE];
    const bool prisms = first % (SIDE * SIDE) % 3 == 0;
    if (prisms) {
        add(grid, SHAPE_PRISM, cube, (int[]){0, 1, 2, 4, 5, 6}, 1);
        add(grid, SHAPE_HEXAHEDRON, cube, (int[]){0, 2, 3, 3, 4, 6, 7, 7}, 1);
    } else if (pick(grid->bench, 2)) {
        add(grid, SHAPE_HEXAHEDRON, cube, hexahedra[pick(grid->bench, LENGTH(hexahedra))], 2);
    } else {
        for (int i = 0; i < LENGTH(pyramids); i++)
            add(grid, SHAPE_PYRAMID, cube, pyramids[i], 3);
    }
    if (first % SIDE == 0)
        add(grid, SHAPE_QUADRILATERAL, cube, (int[]){3, 7, 4, 0}, 9);
}

static Mesh mixed_grid(Bench *bench, int salt) {
    Grid grid = {bench, builder_create(bench->arena, "grid", bench->report), {0}};
    add_nodes(&grid, salt);
    for (int i = 0; i < CORNERS; i++)
        if (i % SIDE < CUBES && i / SIDE % SIDE < CUBES && i / SIDE / SIDE < CUBES)
            add_cube(&grid, i);
    Mesh mesh;
    assert_ok(bench, builder_finish(bench->arena, grid.builder, NULL, NOWHERE, &mesh));
    return mesh;
}

static void pieces_fill_the_box_and_match_their_neighbours(void **state) {
    Bench *bench = *state;
    for (int trial = 1; trial <= 20; trial++) {
        const Mesh mesh = mixed_grid(bench, 37 * trial);
        const IndexLists stars = topology_stars(bench->arena, &mesh);
        double volume = 0;
        int lone_faces = 0;
        for (Index element = 0; element < mesh.element_count; element++) {
            volume += simplex_measure(mesh.nodes, mesh_element(&mesh, element), 4);
            for (int k = 0; k < 4; k++) {
                Index face[3];
                simplex_face(mesh_element(&mesh, element), 4, k, face);
                lone_faces += topology_find_element(&mesh, stars, face, 3, element) == NO_INDEX;
            }
        }
        assert_near(volume, CUBES * CUBES * CUBES, 1e-11);
        assert_int_equal(lone_faces, 12 * CUBES * CUBES);
        assert_int_equal(mesh.surfaces->count, 2 * CUBES * CUBES);
        for (Index i = 0; i < mesh.surfaces->count; i++)
            assert_true(topology_find_element(&mesh, stars, mesh.surfaces->nodes + 3 * i, 3,
                                              NO_INDEX) >= 0);
    }
}

static void the_numbers_of_nodes_play_no_part(void **state) {
    Bench *bench = *state, twin = *bench;
    const Mesh a = mixed_grid(bench, 1), b = mixed_grid(&twin, 611);
    assert_int_equal(a.element_count, b.element_count);
    for (Index i = 0; i < 4 * a.element_count; i++)
        assert_near(vec3_distance(a.nodes[a.elements[i]], b.nodes[b.elements[i]]), 0, 0);
}

static Status finish_one(Bench *bench, Shape shape, const Vec3 *corners, Mesh *mesh) {
    MeshBuilder *builder = builder_create(bench->arena, "one", bench->report);
    for (int k = 0; k < shape_info[shape].corners; k++)
        TRY(builder_add_node(builder, k, corners[k], NOWHERE));
    TRY(builder_add_element(builder, shape, (int64_t[]){0, 1, 2, 3, 4, 5, 6, 7},
                            shape_info[shape].corners, 1, NOWHERE));
    return builder_finish(bench->arena, builder, NULL, NOWHERE, mesh);
}

static void a_dart_is_split_inside_and_a_twisted_element_is_refused(void **state) {
    Bench *bench = *state;
    Mesh mesh = {0};
    const Vec3 dart[] = {{{0, 0}}, {{2, 1}}, {{4, 0}}, {{2, 3}}};
    assert_ok(bench, finish_one(bench, SHAPE_QUADRILATERAL, dart, &mesh));
    assert_near(simplex_measure(mesh.nodes, mesh.elements, 3) +
                    simplex_measure(mesh.nodes, mesh.elements + 3, 3),
                4, 1e-14);
    const Vec3 rows[] = {{{0, 0, 0}}, {{1, 0, 0}}, {{0, 1, 0}}, {{1, 1, 0}},
                         {{0, 0, 1}}, {{1, 0, 1}}, {{0, 1, 1}}, {{1, 1, 1}}};
    assert_refused(bench, finish_one(bench, SHAPE_QUADRILATERAL, rows, &mesh), "twisted");
    assert_refused(bench, finish_one(bench, SHAPE_HEXAHEDRON, rows, &mesh), "twisted");
}

// As at the corners of a cylinder that is meshed as a swollen box.
static void a_hexahedron_with_a_flat_corner_gives_no_flat_piece(void **state) {
    Bench *bench = *state;
    for (int corner = 0; corner < 4; corner++) {
        Vec3 cube[] = {{{0, 0, 0}}, {{1, 0, 0}}, {{1, 1, 0}}, {{0, 1, 0}},
                       {{0, 0, 1}}, {{1, 0, 1}}, {{1, 1, 1}}, {{0, 1, 1}}};
        for (int k = 0; k < 2; k++) // puts one upright edge in line with the two beside it
            cube[corner].x[k] = cube[corner + 4].x[k] = 0.5;
        Mesh mesh = {0};
        assert_ok(bench, finish_one(bench, SHAPE_HEXAHEDRON, cube, &mesh));
        double volume = 0;
        for (Index element = 0; element < mesh.element_count; element++) {
            assert_true(simplex_quality(mesh.nodes, mesh_element(&mesh, element), 4) > 0.05);
            volume += simplex_measure(mesh.nodes, mesh_element(&mesh, element), 4);
        }
        assert_near(volume, 0.5, 1e-14);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(pieces_fill_the_box_and_match_their_neighbours),
        TEST(the_numbers_of_nodes_play_no_part),
        TEST(a_hexahedron_with_a_flat_corner_gives_no_flat_piece),
        TEST(a_dart_is_split_inside_and_a_twisted_element_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
