#include "mesh/bundle.h"
#include "mesh/samples.h"
#include "mesh/simplex.h"
#include "support/check.h"

static Status load_source(const Bench *bench, MeshSource source, Mesh *mesh) {
    return mesh_load(bench->arena, &source, bench->report, mesh);
}

static MeshSource written(const Bench *bench, const char *bundle) {
    return bundle_write(bench->arena, bench->folder, bundle, strlen(bundle));
}

static Mesh loaded(const Bench *bench, const char *bundle) {
    Mesh mesh;
    assert_ok(bench, load_source(bench, written(bench, bundle), &mesh));
    return mesh;
}

static void assert_is_the_sample(const Mesh *mesh) {
    static const Vec3 nodes[] = {
        {{0, 0, 0}}, {{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}, {{1.5, 1.5, 1.5}}};
    assert_true(mesh_is_valid(mesh));
    assert_int_equal(mesh->node_count, 5);
    assert_int_equal(mesh->element_count, 2);
    assert_memory_equal(mesh->nodes, nodes, sizeof(nodes));
    assert_memory_equal(mesh->elements, ((Index[]){0, 1, 2, 3, 1, 2, 3, 4}), 8 * sizeof(Index));
    assert_memory_equal(mesh->tags, ((int[]){3, 7}), 2 * sizeof(int));
    assert_memory_equal(mesh->fibres, nodes + 1, 2 * sizeof(Vec3));
    assert_memory_equal(mesh->sheets + 1, nodes + 3, sizeof(Vec3));
}

static void every_format_gives_the_same_mesh(void **state) {
    const Bench *bench = *state;
    const char *const bundles[] = {CARP, TETGEN, LEGACY, XML_IN_PIECES};
    for (int i = 0; i < LENGTH(bundles); i++) {
        MeshSource source = written(bench, bundles[i]);
        source.fibre_file = source.fibre_file ? source.fibre_file : source.file;
        Mesh mesh;
        assert_ok(bench, load_source(bench, source, &mesh));
        assert_is_the_sample(&mesh);
        assert_int_equal(mesh.surface_count, 1);
        assert_int_equal(mesh.surfaces->tag, 8);
        assert_int_equal(mesh.surfaces->count, 1);
        assert_memory_equal(mesh.surfaces->nodes, ((Index[]){0, 1, 2}), 3 * sizeof(Index));
    }
    assert_string_equal(loaded(bench, CARP).surfaces->name, "epi");
}

static void write_rows(const Bench *bench, const char *name, const char *header, const void *rows,
                       size_t size) {
    FILE *file = fopen(bench_write(bench, name, header), "ab");
    assert_int_equal(fwrite(rows, 1, size, file), size);
    fputs("#\n# Created by Chaste\n", file);
    fclose(file);
}

static void chaste_files_may_be_binary(void **state) {
    const Bench *bench = *state;
    const double nodes[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1.5, 1.5, 1.5};
    const double fibres[] = {1, 0, 0, 0, 0, 1, 0, -1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 0};
    const struct {
        uint32_t nodes[4];
        double region;
    } elements[] = {{{0, 1, 2, 3}, 3}, {{1, 2, 3, 4}, 7}};
    const MeshSource source = written(bench, "@node\n@ortho\n");
    write_rows(bench, "m.node", "5\t3\t0\t0\tBIN\n", nodes, sizeof(nodes));
    write_rows(bench, "m.ele", "2\t4\t1\tBIN\n", elements, sizeof(elements));
    write_rows(bench, "m.ortho", "2\tBIN\n", fibres, sizeof(fibres));
    Mesh mesh;
    assert_ok(bench, load_source(bench, source, &mesh));
    assert_is_the_sample(&mesh);
    write_rows(bench, "m.ele", "3\t4\t1\tBIN\n", elements, sizeof(elements));
    assert_int_equal(load_source(bench, source, &mesh), STATUS_REFUSED);
}

static void meshes_may_have_fewer_dimensions_and_a_higher_order(void **state) {
    const Bench *bench = *state;
    Mesh mesh =
        loaded(bench, "@node\n6 2\n1 0 0\n2 2 0\n3 0 2\n4 1 1\n5 0 1\n6 1 0\n"
                      "@ele\n1 6 0\n1 1 2 3 4 5 6\n@edge\n1 1\n1 1 2 5\n@axi\n1\n0.6 0.8\n");
    assert_int_equal(mesh.dimension, 2);
    assert_int_equal(mesh.node_count, 3);
    assert_near(simplex_measure(mesh.nodes, mesh.elements, 3), 2, 0);
    assert_near(mesh.fibres->x[1], 0.8, 0);
    assert_int_equal(mesh.surfaces->tag, 5);
    assert_string_equal(mesh.regions->name, "all");
    assert_int_equal(mesh.regions->tag, 0);
    mesh = loaded(bench, "@ele\n1 3\n0 0 1 2\n@node\n3 1\n0 0\n1 4\n2 2\n");
    assert_int_equal(mesh.dimension, 1);
    assert_near(simplex_measure(mesh.nodes, mesh.elements, 2), 4, 0);
}

static void carp_solids_may_go_round_their_top_either_way(void **state) {
    const Bench *bench = *state;
    const char *const rows[] = {"Hx 0 1 2 3 4 5 6 7", "Hx 0 1 2 3 4 7 6 5", "Pr 0 1 2 4 5 6",
                                "Pr 0 1 2 4 6 5"};
    for (int i = 0; i < LENGTH(rows); i++) {
        const Mesh mesh = loaded(
            bench, arena_format(bench->arena,
                                "@pts\n8\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n5 0 1\n6 0 1\n6 1 1\n5 1 1\n"
                                "@elem\n2\nLn 0 1 9\n%s 4\n@lon\n1\n0 0 0\n0 2 0\n",
                                rows[i]));
        double volume = 0;
        for (Index element = 0; element < mesh.element_count; element++) {
            volume += simplex_measure(mesh.nodes, mesh_element(&mesh, element), 4);
            assert_near(mesh.fibres[element].x[1], 2, 0);
            assert_int_equal(mesh.tags[element], 4);
        }
        assert_near(volume, i < 2 ? 1 : 0.5, 1e-14);
    }
}

static void fibres_at_nodes_are_averaged_whatever_their_sign(void **state) {
    const Bench *bench = *state;
    MeshSource source = written(
        bench,
        XML_TETRAHEDRON("0 1 2 3", "4", "10",
                        "<PointData>" XML_ARRAY("Float32", "Fibres", "3",
                                                "4 3 0 -4 3 0 4 3 0 -4 3 0") "</PointData>"));
    source.fibre_file = source.file;
    Mesh mesh;
    assert_ok(bench, load_source(bench, source, &mesh));
    assert_near(fabs(mesh.fibres->x[0]), 1, 1e-14);
}

#define SCALARS(name, type, values) "SCALARS " name " " type "\nLOOKUP_TABLE default\n" values "\n"

static int first_tag(const Bench *bench, const char *bundle, const char *array, bool listing) {
    MeshSource source = written(bench, bundle);
    source.region_array = array;
    source.listing = listing;
    Mesh mesh;
    return load_source(bench, source, &mesh) == STATUS_OK ? mesh.tags[0] : -1;
}

static void the_regions_are_the_one_array_of_integers(void **state) {
    const Bench *bench = *state;
    static const char two[] = LEGACY_ELEMENTS SCALARS("id", "int", "1 2 3")
        SCALARS("kind", "short", "5 5 9") SCALARS("size", "float", "1.5 2 2");
    assert_int_equal(first_tag(bench, two, NULL, false), -1);
    assert_non_null(strstr(bench->report->error, "id, kind; name the one"));
    assert_int_equal(first_tag(bench, two, "Kind", false), 5);
    assert_int_equal(first_tag(bench, two, "none", false), 0);
    assert_int_equal(first_tag(bench, two, "size", false), -1);
    assert_non_null(strstr(bench->report->error, "not a whole number"));
    assert_int_equal(first_tag(bench, two, "other", false), -1);
    assert_non_null(strstr(bench->report->error, "choose from id, kind, size"));
    assert_int_equal(first_tag(bench, two, NULL, true), 5);
    assert_int_equal(bench->report->warning_count, 1);
    assert_int_equal(first_tag(bench, LEGACY, "tissue type", false), 3);
    static const char reals[] = LEGACY_ELEMENTS SCALARS("error", "float", "nan inf -nan")
        SCALARS("vtkOriginalCellIds", "int", "4 5 6") SCALARS("Material", "double", "31 31 32");
    assert_int_equal(first_tag(bench, reals, NULL, false), 31);
    static const char columns[] = TETGEN_NODES "@ele\n1 4 2\n1 10 20 30 31 3 6\n";
    assert_int_equal(first_tag(bench, columns, "2", false), 6);
    assert_int_equal(first_tag(bench, columns, "3", false), -1);
}

static void bad_files_are_refused_with_their_cause(void **state) {
    const Bench *bench = *state;
    static const struct {
        const char *bundle, *words;
    } cases[] = {
        {CARP_POINTS, "m.elem' is missing"},
        {"@pts\n\n" CARP_ELEMENTS, "m.pts: the file is empty"},
        {"@pts\n99999999\n0 0 0\n" CARP_ELEMENTS, "m.pts:1: the header claims 99999999 nodes"},
        {"@pts\n1\n0,5 0 0\n" CARP_ELEMENTS,
         "m.pts:2: expected a coordinate, but found '0,5'; write decimal points"},
        {"@pts\n1\n0 nan 0\n" CARP_ELEMENTS, "found 'nan'"},
        {"@pts\n1\n0 1e200 0\n" CARP_ELEMENTS, "has the coordinate 1e+200"},
        {"@pts\n1\n1 0 0 0\n" CARP_ELEMENTS, "expected the end of the line"},
        {CARP_POINTS "2 2 2\n" CARP_ELEMENTS, "m.pts:7: the header claims 5 nodes, but more rows"},
        {CARP_POINTS "@elem\n1\nTt 2 3 4 5 1\n", "m.elem:2: an element uses node 5"},
        {CARP_POINTS "@elem\n1\nOc 0 1 2 3 4 0\n", "kind 'Oc' are not supported"},
        {CARP_POINTS "@elem\n2\nTt 0 1 2 3 3\nTt 1 2 3 4", "cut off"},
        {CARP_POINTS "@elem\n0\n", "no volume elements"},
        {CARP_POINTS CARP_ELEMENTS "@lon\n1\n1 0 0\n", "there are 1 fibre directions"},
        {CARP_POINTS CARP_ELEMENTS "@lon\n2\n1 0 0\n1 0 0\n", "m.lon:2: the line ends"},
        {CARP_POINTS CARP_ELEMENTS "@axi\n2\n1 0 0\n1 0 0 0\n", "m.axi:3: expected the end"},
        {"@node\n2 3\n1 0 0 0\n1 1 0 0\n" TETGEN_ELEMENTS, "two nodes have the number 1"},
        {TETGEN_NODES "@ele\n1 4\n1 10 20 30 32\n", "uses node 32"},
        {TETGEN_NODES "@ele\n1 5\n1 10 20 30 31 99\n", "5 nodes in 3D are not supported"},
        {TETGEN_NODES "@ele\n2 4\n1 10 20 30 31\n", "ends after 1, so it is cut off"},
        {TETGEN_NODES "@ele\n1 4 1\n1 10 20 30 31 0.5\n", "not a whole number"},
        {"@vtk\nSystem \"ls\";\n", "not a VTK file"},
        {"@vtk\n# vtk\n\nASCII\nDATASET POLYDATA\n", "surface in 3D is not supported"},
        {"@vtk\n# vtk\n\nASCII\nDATASET STRUCTURED_POINTS\n", "'STRUCTURED_POINTS' are not"},
        {LEGACY_POINTS "CELLS 1 5\n9 0 1 2 3\nCELL_TYPES 1\n10\n", "does not fit"},
        {LEGACY_POINTS "CELLS 1 5\n4 0 1 2 3\n", "cell types is missing"},
        {LEGACY_ELEMENTS, "no array follows"},
        {"@vtu\n<html/>", "not a VTK file"},
        {XML_START, "cut off"},
        {"@vtu\n<!DOCTYPE a [<!ENTITY b 'c'>]><VTKFile/>", "DOCTYPE"},
        {"@vtu\n<VTKFile type='UnstructuredGrid' compressor='zip'/>", "compressor=\"zip\""},
        {XML_TETRAHEDRON("0 1 2 3", "4", "42", ""), "(polyhedra) are not supported"},
        {XML_TETRAHEDRON("0 1 2 4", "4", "10", ""), "uses node 4"},
        {XML_TETRAHEDRON("0 1 2", "3", "10", ""), "has 3 nodes"},
        {XML_TETRAHEDRON("0 1 2 3", "4", "5", ""), "has 4 nodes"},
        {XML_TETRAHEDRON("0 1 2 3", "4 8", "10", ""), "more values than the header claims"},
        {XML_TETRAHEDRON("0 1 2 x", "4", "10", ""), "m.vtu:9: expected a value of 'connectivity'"},
    };
    for (int i = 0; i < LENGTH(cases); i++)
        assert_refused(bench, load_source(bench, written(bench, cases[i].bundle), &(Mesh){0}),
                       cases[i].words);
}

static void damaged_files_load_soundly_or_are_refused(void **state) {
    Bench *bench = *state;
    static const char *const bundles[] = {CARP, TETGEN, LEGACY, XML_IN_PIECES, STL};
    static const char *const patches[] = {"0",  "1", "4", "9",    "-",  " ",
                                          "\n", "#", "<", "\xff", "e9", "99999999999"};
    for (int trial = 0; trial < 2500; trial++) {
        char *text = arena_format(bench->arena, "%s", bundles[trial % LENGTH(bundles)]);
        for (int change = 0; change <= trial % 3; change++) {
            const int at = (int)(bench_random(bench) * (double)strlen(text));
            const char *patch = patches[(int)(bench_random(bench) * LENGTH(patches))];
            text = arena_format(bench->arena, "%.*s%s%s", at, text, patch, text + at + trial % 2);
        }
        if (!bundle_is_handled(bench->folder, text, strlen(text)))
            fail_msg("%s", text);
    }
}

static void xml_may_declare_its_encoding(void **state) {
    static const char latin[] = "@vtu\n<?xml version='1.0' encoding='ISO-8859-1'?>";
    const Bench *bench = *state;
    const char *body = XML_TETRAHEDRON(
        "0 1 2 3", "4", "10", "<CellData>" XML_ARRAY("Int8", "r\xe9gion", "1", "6") "</CellData>");
    const char *bundle = arena_format(bench->arena, "%s%s", latin, strchr(body, '<'));
    assert_int_equal(first_tag(bench, bundle, "r\u00e9gion", false), 6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_format_gives_the_same_mesh),
        TEST(chaste_files_may_be_binary),
        TEST(meshes_may_have_fewer_dimensions_and_a_higher_order),
        TEST(carp_solids_may_go_round_their_top_either_way),
        TEST(fibres_at_nodes_are_averaged_whatever_their_sign),
        TEST(the_regions_are_the_one_array_of_integers),
        TEST(xml_may_declare_its_encoding),
        TEST(bad_files_are_refused_with_their_cause),
        TEST(damaged_files_load_soundly_or_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
