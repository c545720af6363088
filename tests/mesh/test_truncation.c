// Text meshes that are cut off at any byte.
#include "mesh/bundle.h"
#include "mesh/samples.h"
#include "support/check.h"

// Five points with a fixed number of decimals, and two tetrahedra with the tag 200.
#define COORDINATES(a, b, c, d, e)                                                                 \
    a "0.00 0.00 0.00\n" b "1.00 0.00 0.00\n" c "0.00 1.00 0.00\n" d "0.00 0.00 1.00\n" e          \
      "1.25 1.25 1.25\n"
#define PTS "@pts\n5\n" COORDINATES("", "", "", "", "")
#define ELEM "@elem\n2\nTt 0 1 2 3 200\nTt 1 2 3 4 200\n"
#define NODE "@node\n5 3 0 0\n" COORDINATES("1 ", "2 ", "3 ", "4 ", "5 ")
#define ELE "@ele\n2 4 1\n1 1 2 3 4 200\n2 2 3 4 5 200\n"
#define CURVED_ELE "@ele\n1 10 1\n1 1 2 3 4 5 5 5 5 5 5 200\n"

static bool same_mesh(const Mesh *a, const Mesh *b) {
    const size_t elements = a->element_count;
    bool same = a->node_count == b->node_count && a->element_count == b->element_count &&
                a->surface_count == b->surface_count &&
                !memcmp(a->nodes, b->nodes, a->node_count * sizeof(Vec3)) &&
                !memcmp(a->elements, b->elements, 4 * elements * sizeof(Index)) &&
                !memcmp(a->tags, b->tags, elements * sizeof(int)) &&
                (!a->fibres || !memcmp(a->fibres, b->fibres, elements * sizeof(Vec3)));
    for (int i = 0; same && i < a->surface_count; i++)
        same = a->surfaces[i].tag == b->surfaces[i].tag &&
               a->surfaces[i].count == b->surfaces[i].count &&
               !memcmp(a->surfaces[i].nodes, b->surfaces[i].nodes,
                       3 * sizeof(Index) * a->surfaces[i].count);
    return same;
}

// Cuts the bundle at each byte after `kept`. A cut must be refused or give the whole mesh, unless
// `may_warn` also allows a warning. The whole must load without its last line end.
static void check_cuts(const Bench *bench, const char *kept, const char *rest, bool may_warn) {
    const char *text = arena_format(bench->arena, "%s%s", kept, rest);
    Mesh whole, mesh;
    assert_ok(bench, bundle_load(bench->report, bench->folder, text, &whole));
    const size_t first = strlen(kept) + (*rest == '@' ? strcspn(rest, "\n") + 1 : 1);
    for (size_t size = first; size < strlen(text); size++) {
        Report report = {.arena = bench->arena};
        const MeshSource source = bundle_write(bench->arena, bench->folder, text, size);
        const Status status = mesh_load(bench->arena, &source, &report, &mesh);
        const bool right = status == STATUS_OK && same_mesh(&whole, &mesh);
        const bool told = status == STATUS_REFUSED || (may_warn && report.warning_count > 0);
        if (!right && (!told || size + 1 == strlen(text)))
            fail_msg("%.*s", (int)size, text);
    }
}

static void a_cut_that_the_file_shows_is_refused(void **state) {
    check_cuts(*state, PTS, ELEM, false);
    check_cuts(*state, ELEM, PTS, false);
    check_cuts(*state, NODE, ELE, false);
    check_cuts(*state, ELE, NODE, false);
    check_cuts(*state, NODE ELE, "@face\n2 1\n1 1 2 3 81\n2 1 2 4 81\n", false);
    check_cuts(*state, NODE CURVED_ELE, "@face\n2 1\n1 1 2 3 5 5 5 81\n2 1 2 4 5 5 5 81\n", false);
    check_cuts(*state, "", XML_IN_PIECES, false);
    check_cuts(*state, LEGACY_POINTS, "CELLS 2 10\n4 0 1 2 3\n4 1 2 3 4\nCELL_TYPES 2\n10\n10\n",
               false);
    check_cuts(*state, LEGACY_POINTS "CELLS 2 10\n4 0 1 2 3\n4 1 2 3 4\nCELL_TYPES 2\n10\n10\n",
               "CELL_DATA 2\nSCALARS tag int\nLOOKUP_TABLE default\n200 200\n", false);
}

// The last number of these could as well be complete, and people do save files without the last
// line end.
static void any_other_cut_draws_a_warning(void **state) {
    check_cuts(*state, CARP_ELEMENTS, CARP_POINTS, true);
    check_cuts(*state, PTS, "@elem\n2\nTt 0 1 2 3 3\nTt 1 2 3 4 70\n", true);
    check_cuts(*state, PTS ELEM, "@lon\n1\n1 0 0\n0 0.6 0.85\n", true);
    check_cuts(*state, PTS ELEM, "@axi\n2\n1 0 0\n0 0.6 0.85\n", true);
    check_cuts(*state, PTS ELEM, "@epi.surf\n2\nTr 0 1 2\nTr 0 1 03\n", true);
    check_cuts(*state, NODE, "@ele\n2 4 0\n1 1 2 3 4\n2 2 3 4 5\n", true);
    check_cuts(*state, LEGACY_POINTS "CELLS 1 5\n4 0 1 2 3\nCELL_TYPES 1\n10\nP",
               "OINT_DATA 5\nCELL_DATA 1\nSCALARS tag int\nLOOKUP_TABLE default\n20\n", true);
}

static void an_stl_file_without_its_end_draws_a_warning(void **state) {
    const Bench *bench = *state;
    static const char *const texts[] = {STL, STL_OPEN FACET("1 0 0", "0 1 0", "0 0 1")};
    for (int cut = 0; cut < LENGTH(texts); cut++) {
        ClosedSurface *surfaces = NULL;
        int count = 0;
        const char *path =
            bundle_write(bench->arena, bench->folder, texts[cut], strlen(texts[cut])).file;
        assert_ok(bench,
                  closed_surfaces_read(bench->arena, path, bench->report, &surfaces, &count));
        assert_int_equal(bench->report->warning_count, cut);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_cut_that_the_file_shows_is_refused),
        TEST(any_other_cut_draws_a_warning),
        TEST(an_stl_file_without_its_end_draws_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
