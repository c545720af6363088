// Gmsh's mesh files: what they give, and that no damage to one does worse than a refusal.
#include "base/text.h"
#include "mesh/load.h"
#include "mesh/write/msh.h"
#include "support/check.h"

#include <string.h>
#include <unistd.h>

#define HEADER "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
#define NAMES                                                                                      \
    "$PhysicalNames\n4\n0 9 \"far away\"\n1 7 \"floor\"\n2 1 \"heart\"\n2 2 \"torso\"\n"           \
    "$EndPhysicalNames\n"
#define NODES "$Nodes\n5\n40 0 1 0\n10 0 0 0\n20 1 0 0\n30 1 1 0\n999 5 6 0\n$EndNodes\n"

// A square of two triangles, with gaps in its numbers and a node apart from it. In version 2, both
// regions lie in one entity.
static const char *const squares[] = {
    HEADER NAMES NODES "$Elements\n4\n1 15 2 9 1 999\n2 1 2 7 1 10 20\n3 2 2 2 1 10 20 30\n"
                       "4 2 2 1 1 10 30 40\n$EndElements\n",
    "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n" NAMES
    "$Entities\n1 1 2 0\n1 5 6 0 1 9\n1 0 0 0 1 0 0 1 7 0\n1 0 0 0 1 1 0 1 1 0\n"
    "2 0 0 0 1 1 0 1 2 0\n$EndEntities\n"
    "$Nodes\n2 5 10 999\n0 1 0 1\n999\n5 6 0\n2 1 0 4\n40\n10\n20\n30\n0 1 0\n0 0 0\n1 0 0\n1 1 0\n"
    "$EndNodes\n"
    "$Elements\n4 4 1 4\n0 1 15 1\n1 999\n1 1 1 1\n2 10 20\n2 2 2 1\n3 10 20 30\n2 1 2 1\n"
    "4 10 30 40\n$EndElements\n",
};

static Status load_bytes(const Bench *bench, const char *data, size_t size, Mesh *mesh) {
    const MeshSource source = {.file = bench_write_bytes(bench, "mesh.msh", data, size)};
    return mesh_load(bench->arena, &source, bench->report, mesh);
}

static Status load(const Bench *bench, const char *text, Mesh *mesh) {
    return load_bytes(bench, text, strlen(text), mesh);
}

static char *replaced(Arena *arena, const char *text, const char *old, const char *new) {
    const char *at = strstr(text, old);
    assert_non_null(at);
    return arena_format(arena, "%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
}

static void assert_square(const Bench *bench, const char *text) {
    Mesh mesh;
    assert_ok(bench, load(bench, text, &mesh));
    assert_int_equal(mesh.dimension, 2);
    assert_int_equal(mesh.node_count, 4);
    assert_int_equal(mesh.element_count, 2);
    assert_memory_equal(mesh.elements, ((Index[]){0, 1, 2, 0, 2, 3}), 6 * sizeof(Index));
    assert_memory_equal(mesh.tags, ((int[]){2, 1}), 2 * sizeof(int));
    assert_near(vec3_distance(mesh.nodes[3], (Vec3){{0, 1, 0}}), 0, 0);
    assert_string_equal(mesh.regions[0].name, "heart");
    assert_int_equal(mesh.regions[0].count, 1);
    assert_int_equal(mesh.surface_count, 1);
    assert_string_equal(mesh.surfaces[0].name, "floor");
    assert_int_equal(mesh.landmark_count, 1);
    assert_string_equal(mesh.landmarks[0].name, "far away");
    assert_near(mesh.landmarks[0].position.x[1], 6, 0);
}

static const char *with_crlf(Arena *arena, const char *text) {
    char *saved = NEW(arena, char, 2 * strlen(text) + 1), *end = saved;
    for (; *text; *end++ = *text++)
        if (*text == '\n')
            *end++ = '\r';
    return saved;
}

static void tags_of_partitions_are_ignored(void **state) {
    const Bench *bench = *state;
    const char *text = replaced(bench->arena, squares[0], "3 2 2 2 1", "3 2 5 2 1 2 2000000000 -7");
    assert_square(bench, text);
    text = replaced(
        bench->arena, text, NAMES,
        "$PhysicalNames\n3\n9 \"far away\"\n7 \"floor\"\n1 \"heart\"\n$EndPhysicalNames\n");
    assert_square(bench, replaced(bench->arena, text, "2.2 0", "2 0"));
}

static void both_versions_give_the_same_mesh_however_they_are_saved(void **state) {
    const Bench *bench = *state;
    Arena *arena = bench->arena;
    for (int i = 0; i < LENGTH(squares); i++) {
        const char *text = squares[i];
        assert_square(bench, text);
        assert_square(bench, with_crlf(arena, text));
        assert_square(bench,
                      arena_format(arena, "\xef\xbb\xbf\n$Comments\nhi\n$EndComments\n%s", text));
        assert_square(bench, replaced(arena, text, "$EndElements\n", "$EndElements"));
        assert_square(bench, arena_format(arena, "%s" NAMES, replaced(arena, text, NAMES, "")));
        assert_square(bench, arena_format(arena, "%s$NodeData\n99999999999\n$EndNodeData\n", text));
    }
}

static void an_element_in_two_groups_is_one_element_and_survives_writing(void **state) {
    const Bench *bench = *state;
    Mesh mesh;
    const char *text = replaced(bench->arena, squares[0], "4\n1 15", "5\n5 2 2 2 1 10 30 40\n1 15");
    assert_ok(bench, load(bench, text, &mesh));
    const MeshSource source = {.file = bench_write(bench, "copy.msh", "")};
    FILE *stream = fopen(source.file, "w");
    msh_write(bench->arena, &mesh, stream);
    fclose(stream);
    assert_ok(bench, mesh_load(bench->arena, &source, bench->report, &mesh));
    assert_int_equal(mesh.element_count, 2);
    assert_int_equal(mesh.regions[0].count, 1);
    assert_int_equal(mesh.regions[1].count, 2);
    assert_near(mesh.landmarks[0].position.x[0], 5, 0);
}

static void without_physical_groups_the_entities_are_the_regions(void **state) {
    const Bench *bench = *state;
    Mesh mesh;
    assert_ok(bench, load(bench,
                          HEADER NODES "$Elements\n2\n1 2 2 0 8 10 20 30\n"
                                       "2 2 2 0 3 10 30 40\n$EndElements\n",
                          &mesh));
    assert_memory_equal(mesh.tags, ((int[]){8, 3}), 2 * sizeof(int));
}

static void nothing_is_executed(void **state) {
    const Bench *bench = *state;
    Mesh mesh;
    const char *trace = arena_format(bench->arena, "%s/ran", bench->folder);
    const char *script = arena_format(bench->arena, "Printf(\"ran\") > \"%s\";\n", trace);
    bench_write(bench, "mesh.msh.opt", script);
    assert_refused(bench, load(bench, script, &mesh), "not a Gmsh mesh");
    assert_refused(bench,
                   load(bench, arena_format(bench->arena, "%s%s", script, squares[0]), &mesh),
                   "not a Gmsh mesh");
    assert_square(bench, arena_format(bench->arena, "%s%s", squares[0], script));
    assert_int_not_equal(access(trace, F_OK), 0);
    // As a .geo it does leave its trace.
    const MeshSource source = {.file = bench_write(bench, "script.geo", script)};
    assert_refused(bench, mesh_load(bench->arena, &source, bench->report, &mesh), "no volume");
    assert_int_equal(access(trace, F_OK), 0);
}

static void each_fault_is_named(void **state) {
    static const struct {
        int square;
        const char *old, *new, *words;
    } faults[] = {
        {0, "\"floor\"", "floor", "msh:7: the mesh is damaged in $PhysicalNames: a name in"},
        {0, "2.2 0", "3 0", "version 3"},
        {1, "4.1 0", "4 0", "version 4 "},
        {1, "4.1 0 8", "4.1 1 4", "32-bit"},
        {0, "$Nodes\n5", "$Nodes\n2000000000", "msh:12: $Nodes claims 2000000000 nodes"},
        {0, "$Nodes\n5", "$Nodes\n6", "fewer entries"},
        {0, "$Nodes\n5", "$Nodes\n4", "msh:17: the mesh is damaged in $Nodes: it does not end"},
        {0, "$Nodes\n5", "$Nodes\n-1", "negative"},
        {1, "4 4 1 4", "4 900000000000 1 4", "more than the file holds"},
        {1, "2 1 0 4", "2 1 0 900000000000", "more than the file holds"},
        {1, "2 5 10 999", "2 4 10 999", "more entries"},
        {1, "1 1 2 0\n", "1 1 2000000 0\n", "more than the file holds"},
        {0, "20 1 0 0", "20 nan 0 0", "msh:15: the mesh is damaged in $Nodes: a coordinate"},
        {0, "20 1 0 0", "20 1,5 0 0", "a coordinate"},
        {0, "20 1 0 0", "20 1e999 0 0", "coordinate"},
        {0, "999 5 6", "20 5 6", "node"},
        {1, "\n999\n", "\n20\n", "node"},
        {0, "10 20 30", "10 20 31", "31"},
        {1, "10 20 30", "10 20 31", "31"},
        {0, "10 20 30", "10 20 30 40", "msh:23: the mesh is damaged in $Elements: this line"},
        {0, "3 2 2 2", "3 34 2 2", "type 34"},
        {1, "2 2 2 1\n", "2 2 140 1\n", "type 140"},
        {1, "2 2 2 1\n", "3 2 2 1\n", "dimension"},
        {1, "\n4 10 30 40", "\n3 10 30 40", NULL},
    };
    const Bench *bench = *state;
    Mesh mesh;
    for (int i = 0; i < LENGTH(faults); i++) {
        const char *text =
            replaced(bench->arena, squares[faults[i].square], faults[i].old, faults[i].new);
        if (faults[i].words)
            assert_refused(bench, load(bench, text, &mesh), faults[i].words);
        else // elements need no numbers of their own
            assert_true(load(bench, text, &mesh) == STATUS_OK && mesh.element_count == 2);
    }
    assert_refused(bench, load(bench, " \n", &mesh), "empty");
    assert_refused(bench, load(bench, "$NOD\n0\n$ENDNOD\n", &mesh), "version 1");
    assert_refused(bench, load(bench, HEADER NODES, &mesh), "no $Elements");
    assert_refused(bench, load(bench, HEADER NODES "$Elements\n0\n$EndElements\n", &mesh),
                   "no volume elements");
}

static void a_file_cut_anywhere_is_refused_as_such(void **state) {
    const Bench *bench = *state;
    Mesh mesh;
    for (int i = 0; i < LENGTH(squares); i++)
        for (size_t size = 1; size + 1 < strlen(squares[i]); size++)
            assert_refused(bench, load_bytes(bench, squares[i], size, &mesh), "cut off");
}

static void random_damage_gives_a_sound_mesh_or_a_refusal(void **state) {
    static const char marks[] = "0123456789-. \n$";
    Bench *bench = *state;
    int loaded = 0;
    for (int trial = 0; trial < 600; trial++) {
        char *text = arena_format(bench->arena, "%s", squares[trial % 2]);
        text[(int)(bench_random(bench) * (double)strlen(text))] =
            marks[(int)(bench_random(bench) * (LENGTH(marks) - 1))];
        Mesh mesh = {0};
        const Status status = load(bench, text, &mesh);
        assert_int_not_equal(status, STATUS_FAILED);
        loaded += status == STATUS_OK;
        for (Index k = 0; status == STATUS_OK && k < mesh.element_count * (mesh.dimension + 1); k++)
            assert_in_range(mesh.elements[k], 0, mesh.node_count - 1);
    }
    assert_in_range(loaded, 20, 400);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(tags_of_partitions_are_ignored),
        TEST(both_versions_give_the_same_mesh_however_they_are_saved),
        TEST(an_element_in_two_groups_is_one_element_and_survives_writing),
        TEST(without_physical_groups_the_entities_are_the_regions),
        TEST(nothing_is_executed),
        TEST(each_fault_is_named),
        TEST(a_file_cut_anywhere_is_refused_as_such),
        TEST(random_damage_gives_a_sound_mesh_or_a_refusal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
