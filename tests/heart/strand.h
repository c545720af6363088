// Hearts for the tests of this folder: a line of 40 mm, whose right half is the region "right".
#pragma once

#include "case/options.h"
#include "case/sample.h"
#include "heart/models.h"
#include "mesh/build/grid.h"
#include "mesh/partition/distribute.h"

#define STRAND_CASE                                                                                \
    "[mesh]\nfile = unused.msh\nunit = mm\n"                                                       \
    "[heart]\nregions = 1\nmodel = monodomain\nsurface_to_volume = 1400 1/cm\n"                    \
    "capacitance = 1 uF/cm2\nsigma_i = 2 mS/cm\nsigma_e = 6 mS/cm\n"                               \
    "[cell]\nmodel = mitchell_schaeffer_2003\n"                                                    \
    "[stimulus.end]\nwhere = x < 2\nstart = 0\nduration = 2\nstrength = 70 mA/cm3\n"               \
    "[time]\nstep = 0.05 ms\nend = 200 ms\n"

enum { STRAND_ELEMENTS = 200 };

static inline LocalMesh *strand_mesh(const Bench *bench) {
    Arena *arena = bench->arena;
    Mesh mesh = mesh_grid(arena, 1, (Vec3){{40}}, (const int[3]){STRAND_ELEMENTS});
    Region right = {2, "right", 0, NEW(arena, Index, STRAND_ELEMENTS)};
    for (Index element = 0; element < mesh.element_count; element++) {
        const Index *ends = mesh_element(&mesh, element);
        if (mesh.nodes[ends[0]].x[0] + mesh.nodes[ends[1]].x[0] > 40)
            right.elements[right.count++] = element;
    }
    mesh.regions = COPY(arena, Region, ((Region[]){mesh.regions[0], right}), 2);
    mesh.region_count = 2;
    const LocalMeshOptions plan = {
        .heart = {(const char *[]){"1"}, 1, NOWHERE}, .scale = 0.1, .element_neighbours = true};
    LocalMesh *local_mesh = NEW(arena, LocalMesh, 1);
    assert_ok(bench, local_mesh_create(arena, &bench->comm, bench->comm.rank == 0 ? &mesh : NULL,
                                       &plan, bench->report, local_mesh));
    return local_mesh;
}

// Direct solvers, so that results do not depend on a tolerance.
static inline SolverContext *strand_context(const Bench *bench) {
    const LinearOptions options = {LINEAR_DIRECT, 0, 100, 20};
    const LinearPlan plan = plan_linear(&bench->comm, &options, &(Workload){.dimension = 1});
    SolverContext *context = NEW(bench->arena, SolverContext, 1);
    *context = solver_context_create(bench->arena, &bench->comm, plan, bench->report);
    return context;
}

// `left` and `right` are overrides of STRAND_CASE, one to a line. The first gives the heart's
// options and its first tissue. The second gives a tissue for the right half, or is NULL.
static inline Heart *strand_heart(const Bench *bench, const LocalMesh *local_mesh,
                                  const SolverContext *context, const char *left,
                                  const char *right) {
    Arena *arena = bench->arena;
    Case *cases = NEW(arena, Case, 2);
    Tissue *tissues = NEW(arena, Tissue, 2);
    const int count = right ? 2 : 1;
    for (int t = 0; t < count; t++) {
        assert_ok(bench, parse_case(bench, STRAND_CASE, t ? right : left, 0, &cases[t]));
        tissues[t] = case_anatomy_options(arena, &cases[t]).tissues[0];
    }
    tissues[1].name = "right";
    tissues[1].regions = (NameList){&tissues[1].name, 1, NOWHERE};
    const AnatomyOptions structure = {.tissues = tissues, .tissue_count = count};
    Anatomy *anatomy = NEW(arena, Anatomy, 1);
    setup_cache_begin_simulation(context->cache);
    assert_ok(bench, anatomy_create(arena, context->cache, local_mesh, &structure, bench->report,
                                    anatomy));
    HeartOptions *options = NEW(arena, HeartOptions, 1);
    *options = case_heart_options(&cases[0]);
    Heart *heart = NULL;
    assert_ok(bench, heart_create(arena, context, anatomy, options, &heart));
    return heart;
}
