// How a body is checked and shared out.
#include "mesh/build/grid.h"
#include "mesh/partition/distribute.h"
#include "mesh/simplex.h"
#include "support/check.h"

#include <string.h>

// A unit box in slices along x: "heart" (1) up to 1/4, "fat" (2) up to 1/2, then "lung" (3).
static Mesh sliced_box(Arena *arena, int dimension, int along, int across) {
    static const char *const names[] = {"heart", "fat", "lung"};
    Mesh mesh = mesh_grid(arena, dimension, (Vec3){{1, 1, 1}}, (int[]){along, across, across});
    mesh.regions = NEW(arena, Region, 3);
    mesh.region_count = 3;
    for (int r = 0; r < 3; r++)
        mesh.regions[r] = (Region){r + 1, names[r], .count = 0};
    for (Index element = 0; element < mesh.element_count; element++) {
        const double x =
            simplex_centre(mesh.nodes, mesh_element(&mesh, element), dimension + 1).x[0];
        Region *region = &mesh.regions[(x > 0.25) + (x > 0.5)];
        mesh.tags[element] = region->tag;
        PUSH(arena, region->elements, region->count, element);
    }
    return mesh;
}

static NameList listed(Arena *arena, const char *words) {
    NameList names = {.origin = {"case.ini", 3}};
    for (; *words; words += strspn(words, " ")) {
        const int length = (int)strcspn(words, " ");
        PUSH(arena, names.names, names.count, arena_format(arena, "%.*s", length, words));
        words += length;
    }
    return names;
}

static Status share(const Bench *bench, const Mesh *mesh, const char *heart, const char *torso,
                    double scale, LocalMesh *local_mesh) {
    const NameList torsos = listed(bench->arena, torso);
    const LocalMeshOptions plan = {
        listed(bench->arena, heart), &torsos, torsos.count > 0, scale, {"case.ini", 2}, true};
    return local_mesh_create(bench->arena, &bench->comm, bench->comm.rank == 0 ? mesh : NULL, &plan,
                             bench->report, local_mesh);
}

static void assert_warned(const Bench *bench, const char *words) {
    bool found = false;
    for (int i = 0; i < bench->report->warning_count; i++)
        found |= strstr(bench->report->warnings[i], words) != NULL;
    assert_true(comm_any(&bench->comm, found));
}

// The keys of the owned items are 0 to total - 1, each once.
static void assert_owned_once(const Bench *bench, const GlobalIndex *keys, const int *owners,
                              Index count, GlobalIndex total) {
    double *times = NEW(bench->arena, double, total);
    for (Index i = 0; i < count; i++)
        times[keys[i]] += owners[i] == bench->comm.rank;
    comm_sum_array(&bench->comm, times, (int)total);
    for (GlobalIndex key = 0; key < total; key++)
        assert_near(times[key], 1, 0);
}

// Each owned node has its whole star if its shares of the elements add up to the box.
static void assert_covers_box(const Bench *bench, const LocalMesh *local_mesh) {
    const Mesh *mesh = &local_mesh->mesh;
    const int corners = mesh->dimension + 1;
    double volume = 0, interface = 0;
    for (Index i = 0; i < mesh->element_count * corners; i++)
        if (mesh->elements[i] < local_mesh->owned_nodes)
            volume +=
                simplex_measure(mesh->nodes, mesh_element(mesh, i / corners), corners) / corners;
    for (const Facet *f = local_mesh->facets; f < local_mesh->facets + local_mesh->facet_count; f++)
        if (f->heart_element != NO_INDEX && f->torso_element != NO_INDEX &&
            local_mesh->element_owners[f->heart_element] == local_mesh->comm.rank)
            interface += simplex_measure(mesh->nodes, f->nodes, corners - 1);
    assert_near(comm_sum(&bench->comm, volume), 1, 1e-11);
    assert_near(comm_sum(&bench->comm, interface), 1, 1e-11);
    assert_near(local_mesh->global.heart_volume, 0.25, 1e-11);
    assert_owned_once(bench, local_mesh->global_node_numbers, local_mesh->node_owners,
                      mesh->node_count, local_mesh->global.nodes);
    assert_owned_once(bench, local_mesh->global_element_numbers, local_mesh->element_owners,
                      mesh->element_count, local_mesh->global.elements);
}

static double imbalance(const LocalMesh *local_mesh, const bool *flags, GlobalIndex total) {
    double own = 0;
    for (Index node = 0; node < local_mesh->owned_nodes; node++)
        own += flags[node];
    return comm_max(&local_mesh->comm, own) * local_mesh->comm.size / (double)total;
}

static void heart_and_torso_are_each_balanced_and_whole(void **state) {
    const Bench *bench = *state;
    static const int divisions[] = {0, 400, 48, 16};
    for (int dimension = 1; dimension <= 3; dimension++) {
        const Mesh mesh =
            sliced_box(bench->arena, dimension, divisions[dimension], divisions[dimension]);
        LocalMesh local_mesh, alone;
        assert_ok(bench, share(bench, &mesh, "heart", "FAT 3", 10, &local_mesh));
        assert_covers_box(bench, &local_mesh);
        assert_true(imbalance(&local_mesh, local_mesh.in_heart, local_mesh.global.heart_nodes) <
                    1.05);
        assert_true(imbalance(&local_mesh, local_mesh.in_torso, local_mesh.global.torso_nodes) <
                    1.05);
        Bench one = *bench;
        one.comm = comm_create(bench->arena, MPI_COMM_SELF);
        assert_ok(bench, share(&one, &mesh, "heart", "fat lung", 10, &alone));
        assert_true(local_mesh.global.checksum == alone.global.checksum);
    }
    assert_int_equal(bench->report->warning_count, 0);
}

static void a_rank_may_get_no_heart_or_nothing(void **state) {
    const Bench *bench = *state;
    const Mesh mesh = sliced_box(bench->arena, 1, 4, 1);
    LocalMesh local_mesh;
    assert_ok(bench, share(bench, &mesh, "heart", "fat lung", 10, &local_mesh));
    assert_covers_box(bench, &local_mesh);
    assert_ok(bench, share(bench, &mesh, "heart", "", 10, &local_mesh));
    assert_int_equal(comm_sum_count(&bench->comm, local_mesh.owned_nodes), 2);
    assert_warned(bench, "no section uses the regions 'fat' (2), 'lung' (3)");
}

static void wrong_regions_are_refused_on_every_rank(void **state) {
    const Bench *bench = *state;
    Mesh mesh = sliced_box(bench->arena, 3, 4, 2);
    mesh.surfaces = &(Surface){5, "skin", 3, 0, mesh.elements};
    mesh.surface_count = 1;
    LocalMesh local_mesh;
    assert_refused(bench, share(bench, &mesh, "haert", "", 10, &local_mesh),
                   "case.ini:3: the mesh has no region 'haert'; did you mean 'heart'? Else choose "
                   "from 'heart' (1), 'fat' (2), 'lung' (3)");
    assert_refused(bench, share(bench, &mesh, "heart", "skin", 10, &local_mesh),
                   "that is a surface");
    assert_refused(bench, share(bench, &mesh, "heart fat", "2", 10, &local_mesh),
                   "'fat' (2) is in both");
    assert_refused(bench, share(bench, &mesh, "heart", "lung", 10, &local_mesh), "does not touch");
}

static void broken_elements_are_refused_or_warned_of(void **state) {
    const Bench *bench = *state;
    LocalMesh local_mesh;
    for (int dimension = 1; dimension <= 3; dimension++) {
        Mesh mesh = sliced_box(bench->arena, dimension, 8, 2);
        mesh.nodes[1] = mesh.nodes[0];
        assert_refused(bench, share(bench, &mesh, "heart", "fat lung", 10, &local_mesh),
                       "degenerate");
        mesh.nodes[1].x[0] = 0.3;
        bench->report->warning_count = 0;
        assert_ok(bench, share(bench, &mesh, "heart", "fat lung", 10, &local_mesh));
        assert_warned(bench, "fold over");
        memcpy(mesh.elements, mesh_element(&mesh, 1), (dimension + 1) * sizeof(Index));
        assert_refused(bench, share(bench, &mesh, "heart", "fat lung", 10, &local_mesh),
                       "duplicate");
    }
    Mesh sheet = sliced_box(bench->arena, 2, 4, 2);
    sheet.nodes[3].x[2] = 0.1;
    assert_refused(bench, share(bench, &sheet, "myocardium", "", 10, &local_mesh), "surface in 3D");
}

static void a_doubtful_unit_or_a_body_in_pieces_is_warned_of(void **state) {
    const Bench *bench = *state;
    const Mesh mesh = sliced_box(bench->arena, 3, 4, 2);
    LocalMesh local_mesh;
    assert_ok(bench, share(bench, &mesh, "heart", "fat lung", 0.1, &local_mesh));
    assert_warned(bench, "case.ini:2: with this unit the heart is 0.1 cm long");
    assert_ok(bench, share(bench, &mesh, "heart lung", "", 100, &local_mesh));
    assert_warned(bench, "is 100 cm long");
    assert_warned(bench, "in 2 pieces");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(heart_and_torso_are_each_balanced_and_whole),
        TEST(a_rank_may_get_no_heart_or_nothing),
        TEST(wrong_regions_are_refused_on_every_rank),
        TEST(broken_elements_are_refused_or_warned_of),
        TEST(a_doubtful_unit_or_a_body_in_pieces_is_warned_of),
    };
    return run_on_all_ranks(tests, LENGTH(tests));
}
