// Hearts for the tests of this folder: a case, its share of a mesh, and its anatomy.
#pragma once

#include "anatomy/anatomy.h"
#include "case/options.h"
#include "case/sample.h"
#include "mesh/build/grid.h"
#include "mesh/partition/distribute.h"

#define EIKONAL_CASE                                                                               \
    "[mesh]\nfile = unused.msh\nunit = mm\n"                                                       \
    "[heart]\nregions = 1\nmodel = eikonal\nsigma_i = 1 mS/cm\nsigma_e = 1 mS/cm\n"                \
    "velocity_along = 0.6 m/s\nvelocity_across = 0.3 m/s\n"                                        \
    "[time]\nstep = 1 ms\nend = 3 s\n"

typedef struct {
    Case settings;
    LocalMesh local_mesh;
    Anatomy anatomy;
} Specimen;

// The mesh is in millimetres. `settings` are overrides of EIKONAL_CASE, one to a line.
static inline Status specimen_try(const Bench *bench, const Comm *comm, const Mesh *mesh,
                                  const char *settings, Specimen *made) {
    TRY(parse_case(bench, EIKONAL_CASE, settings, 0, &made->settings));
    const LocalMeshOptions plan = {.heart = made->settings.heart.regions, .scale = 0.1};
    TRY(local_mesh_create(bench->arena, comm, comm->rank == 0 ? mesh : NULL, &plan, bench->report,
                          &made->local_mesh));
    const AnatomyOptions options = case_anatomy_options(bench->arena, &made->settings);
    return anatomy_create(bench->arena, setup_cache_create(bench->arena, comm), &made->local_mesh,
                          &options, bench->report, &made->anatomy);
}

static inline Specimen *specimen_on(const Bench *bench, const Comm *comm, const Mesh *mesh,
                                    const char *settings) {
    Specimen *made = NEW(bench->arena, Specimen, 1);
    assert_ok(bench, specimen_try(bench, comm, mesh, settings, made));
    return made;
}

// A cube of 20 mm, whose inner nodes are shaken so that no ray follows the edges.
static inline Mesh shaken_cube(Bench *bench, int dimension, int divisions) {
    const Mesh mesh = mesh_grid(bench->arena, dimension, (Vec3){{20, 20, 20}},
                                (const int[3]){divisions, divisions, divisions});
    for (Index node = 0; node < mesh.node_count; node++)
        for (int d = 0; d < dimension; d++) {
            double *x = &mesh.nodes[node].x[d];
            *x += *x > 1e-9 && *x < 20 - 1e-9 ? (bench_random(bench) - 0.5) * 6 / divisions : 0;
        }
    return mesh;
}
