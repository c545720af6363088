#include "anatomy/fibres.h"
#include "anatomy/specimen.h"

static void frames_are_orthonormal_within_the_dimension(void **state) {
    Bench *bench = *state;
    for (int k = 0; k < 300; k++) {
        const int dimension = 1 + k % 3;
        Vec3 fibre, sheet;
        for (int d = 0; d < 3; d++) {
            fibre.x[d] = bench_random(bench) - 0.5;
            sheet.x[d] = k % 2 ? bench_random(bench) - 0.5 : 3 * fibre.x[d];
        }
        FibreFrame frame;
        assert_true(frame_complete(dimension, fibre, sheet, &frame));
        for (int a = 0; a < AXES; a++)
            for (int b = 0; b < AXES; b++)
                assert_near(vec3_dot(frame.axes[a], frame.axes[b]), a == b && a < dimension, 1e-9);
        for (int d = 1; d < dimension; d++)
            assert_near(frame.axes[0].x[d] * fibre.x[0], frame.axes[0].x[0] * fibre.x[d], 1e-12);
        if (dimension == 3)
            assert_near(vec3_dot(frame.axes[AXIS_NORMAL], sheet), 0, 1e-9);
    }
}

static void fibres_of_a_file_are_used_and_must_have_a_direction(void **state) {
    Bench *bench = *state;
    Mesh mesh = shaken_cube(bench, 2, 2);
    mesh.fibres = NEW(bench->arena, Vec3, mesh.element_count);
    for (Index element = 0; element < mesh.element_count; element++)
        mesh.fibres[element] = (Vec3){{0, 2, 5}};
    Specimen square;
    assert_ok(bench, specimen_try(bench, &bench->comm, &mesh, "", &square));
    assert_near(square.anatomy.frames[3].axes[AXIS_ALONG].x[1], 1, 1e-12);
    mesh.fibres[3].x[1] = 0;
    assert_refused(bench, specimen_try(bench, &bench->comm, &mesh, "", &square), "is zero");
    assert_ok(bench, specimen_try(bench, &bench->comm, &mesh, "fibres.direction=1, 1, 0", &square));
}

static void the_later_tissue_wins_and_an_empty_one_is_refused(void **state) {
    const Bench *bench = *state;
    const Mesh mesh = mesh_grid(bench->arena, 1, (Vec3){{20}}, (const int[3]){20});
    const Specimen *line = specimen_on(bench, &bench->comm, &mesh,
                                       "tissue.a.kind=scar\ntissue.a.regions=heart\n"
                                       "tissue.b.kind=ischaemic\ntissue.b.where=x > 10\n"
                                       "tissue.b.severity=x / 20");
    for (Index element = 0; element < mesh.element_count; element++) {
        const double x =
            coordinates_in_element(&line->anatomy.coordinates, element, NULL).position.x[0];
        assert_int_equal(line->anatomy.lesions.scar[element], x < 10);
        assert_near(line->anatomy.lesions.ischaemia[element], x > 10 ? x / 20 : 0, 1e-12);
    }
    Specimen other;
    assert_refused(bench,
                   specimen_try(bench, &bench->comm, &mesh,
                                "tissue.a.kind=scar\ntissue.a.where=x > 30", &other),
                   "[tissue.a] covers no element");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(frames_are_orthonormal_within_the_dimension),
        TEST(fibres_of_a_file_are_used_and_must_have_a_direction),
        TEST(the_later_tissue_wins_and_an_empty_one_is_refused),
    };
    return run_on_all_ranks(tests, LENGTH(tests));
}
