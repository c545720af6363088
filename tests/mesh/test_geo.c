// Gmsh's scripts and their parameters.
#include "mesh/load.h"
#include "mesh/statistics.h"
#include "support/check.h"

#define CABLE                                                                                      \
    "Point(1) = {0, 0, 0}; Point(2) = {length, 0, 0}; Line(1) = {1, 2};\n"                         \
    "Physical Curve(\"heart\") = {1};\n"

static Status load(const Bench *bench, const char *script, const char *name, double value,
                   Mesh *mesh) {
    const MeshSource source = {.file = bench_write(bench, "a shape.geo", script),
                               .parameters = &(GeometryParameter){name, value, {"case.ini", 7}},
                               .parameter_count = name != NULL};
    return mesh_load(bench->arena, &source, bench->report, mesh);
}

static double length_from(const Bench *bench, const char *script, const char *name, double value) {
    Mesh mesh;
    assert_ok(bench, load(bench, script, name, value, &mesh));
    return mesh_statistics(&mesh, NULL).measure;
}

static void parameters_reach_the_script_and_do_not_stay(void **state) {
    const Bench *bench = *state;
    const char *declared = "DefineConstant[length = 2];\n" CABLE;
    assert_near(length_from(bench, declared, "length", 1.0 / 3), 1.0 / 3, 1e-14);
    assert_near(length_from(bench, declared, NULL, 0), 2, 1e-14);
    assert_near(length_from(bench, declared, "Length", 5), 5, 1e-14);
    assert_near(length_from(bench, CABLE, "length", 4), 4, 1e-14);
    assert_near(length_from(bench, "length = 2 * length;\n" CABLE, "length", 4), 8, 1e-14);
    const char *guarded = "If (!Exists(length))\n length = 2;\nEndIf\n" CABLE;
    assert_near(length_from(bench, guarded, "length", 3), 3, 1e-14);
    bench_write(bench, "beside.geo", declared);
    assert_near(length_from(bench, "Include \"beside.geo\";", "length", 6), 6, 1e-14);
}

static void options_of_one_script_do_not_reach_the_next(void **state) {
    const Bench *bench = *state;
    Mesh before, fine, after;
    assert_ok(bench, load(bench, CABLE, "length", 1, &before));
    assert_ok(bench, load(bench, "Mesh.MeshSizeMax = 0.01;\n" CABLE, "length", 1, &fine));
    assert_ok(bench, load(bench, CABLE, "length", 1, &after));
    assert_int_equal(fine.element_count, 100);
    assert_int_equal(after.element_count, before.element_count);
}

static void what_a_script_cannot_do_is_refused(void **state) {
    const Bench *bench = *state;
    Mesh mesh;
    assert_refused(bench,
                   load(bench, "DefineConstant[length = 2]; // lenght\n" CABLE, "lenght", 1, &mesh),
                   "no parameter 'lenght'; did you mean 'length'?");
    assert_refused(bench, load(bench, "\nlength = 2;\n" CABLE, "length", 1, &mesh),
                   "overwrites 'length' in line 2");
    assert_refused(bench, load(bench, CABLE, NULL, 0, &mesh), "a shape.geo:1: Unknown variable");
    assert_refused(bench, load(bench, CABLE "Point(3) = {;\n", "length", 1, &mesh),
                   "a shape.geo:3: syntax error");
    assert_refused(bench, load(bench, CABLE "Error(\"too short\");\n", "length", 1, &mesh),
                   "too short");
    assert_refused(bench, load(bench, "Error(\"too long\");\nAbort;\n" CABLE, NULL, 0, &mesh),
                   "too long");
    bench_write(bench, "check.geo", "Macro Check\nx = 1;\nReturn\nCall Check;\nx = y;\nAbort;\n");
    assert_refused(bench, load(bench, "Include \"check.geo\";\n" CABLE, "length", 1, &mesh),
                   "check.geo:5: Unknown variable");
    assert_refused(bench, load(bench, "For i In {1:30}\nx = y;\nEndFor\n", NULL, 0, &mesh),
                   "geo:2: Unknown variable");
    bench_write(bench, "errors.geo", "For i In {1:30}\nx = y;\nEndFor\n");
    assert_refused(bench, load(bench, "Include \"errors.geo\";\n", NULL, 0, &mesh),
                   "errors.geo:2: Unknown variable");
    assert_refused(bench, load(bench, "$MeshFormat\n", NULL, 0, &mesh), "geo:1:");
    assert_refused(bench, load(bench, CABLE "Exit;\n", "length", 1, &mesh), "geo:3: Exit");
    assert_refused(bench, load(bench, "Include \"absent.geo\";\n", NULL, 0, &mesh), "absent.geo");
    assert_refused(bench, load(bench, "", NULL, 0, &mesh), "no volume elements");
    assert_refused(bench,
                   load(bench,
                        "Point(1) = {0, 0, 0}; Point(2) = {1, 1, 0}; Point(3) = {1, 0, 0};\n"
                        "Point(4) = {0, 1, 0}; Line(1) = {1, 2}; Line(2) = {2, 3};\n"
                        "Line(3) = {3, 4}; Line(4) = {4, 1}; Curve Loop(1) = {1:4};\n"
                        "Plane Surface(1) = {1}; Transfinite Curve{1:4} = 2;\n",
                        NULL, 0, &mesh),
                   "cannot mesh");
}

static void a_model_takes_only_the_parameters_that_it_declares(void **state) {
    const Bench *bench = *state;
    GeometryParameter parameters[] = {{"mesh_size", 5, NOWHERE}, {"torso", 20, NOWHERE}};
    MeshSource source = {.model = "box", .parameters = parameters, .parameter_count = 2};
    Mesh mesh;
    assert_ok(bench, mesh_load(bench->arena, &source, bench->report, &mesh));
    assert_near(mesh_statistics(&mesh, &mesh.regions[1]).measure, 2000, 1e-8);
    parameters[1].name = "corners"; // a variable of its own
    assert_refused(bench, mesh_load(bench->arena, &source, bench->report, &mesh), "no parameter");
    source.model = "bux";
    assert_refused(bench, mesh_load(bench->arena, &source, bench->report, &mesh), "'box'");
    source.file = "finished.msh";
    assert_refused(bench, mesh_load(bench->arena, &source, bench->report, &mesh), "[geometry]");
    source.file = "heart.obj";
    assert_refused(bench, mesh_load(bench->arena, &source, bench->report, &mesh), ".msh, .geo");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(parameters_reach_the_script_and_do_not_stay),
        TEST(options_of_one_script_do_not_reach_the_next),
        TEST(what_a_script_cannot_do_is_refused),
        TEST(a_model_takes_only_the_parameters_that_it_declares),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
