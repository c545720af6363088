// Set-up that comes from the cache must be what a fresh set-up would be.
#include "heart/strand.h"

#define CALIBRATED                                                                                 \
    "heart.velocity_along=0.5 m/s\nconstants.k=0.3\ncell.tau_in=k + x / 1000\n"                    \
    "fibres.direction=x + k, 0, 0\n"

static const Heart *heart_with(const Bench *bench, const LocalMesh *local_mesh,
                               const SolverContext *context, const char *change) {
    return strand_heart(bench, local_mesh, context,
                        arena_format(bench->arena, "%s%s", CALIBRATED, change), NULL);
}

// Each change alters the calibration, and is made just after the unchanged case was cached.
static void every_input_of_the_calibration_is_in_its_key(void **state) {
    const Bench *bench = *state;
    const char *changes[] = {"heart.velocity_along=0.4 m/s",
                             "heart.sigma_i=3 mS/cm",
                             "heart.sigma_e=3 mS/cm",
                             "heart.surface_to_volume=1000 1/cm",
                             "heart.capacitance=2 uF/cm2",
                             "heart.model=bidomain",
                             "constants.k=0.35",
                             "cell.tau_in=k + x / 500",
                             "cell.slow.where=x > 15\ncell.slow.tau_in=0.4",
                             "time.step=0.1",
                             "scheme.method=bdf2",
                             "scheme.theta=0.5",
                             "scheme.mass=lumped",
                             "space.method=discontinuous"};
    const LocalMesh *local_mesh = strand_mesh(bench);
    const SolverContext *shared = strand_context(bench);
    for (int k = 0; k < LENGTH(changes); k++) {
        const AxisScales before = *heart_with(bench, local_mesh, shared, "")->domain->scales;
        const AxisScales cached =
            *heart_with(bench, local_mesh, shared, changes[k])->domain->scales;
        const AxisScales fresh =
            *heart_with(bench, local_mesh, strand_context(bench), changes[k])->domain->scales;
        if (before.conductivity[0] == fresh.conductivity[0] &&
            before.propagation[0] == fresh.propagation[0])
            fail_msg("%s does not change the calibration", changes[k]);
        assert_memory_equal(&cached, &fresh, sizeof fresh);
    }
}

// A calibration makes thousands of reductions.
static void other_changes_reuse_the_set_up(void **state) {
    const Bench *bench = *state;
    const LocalMesh *local_mesh = strand_mesh(bench);
    const SolverContext *shared = strand_context(bench);
    const CommCounters *traffic = bench->comm.traffic;
    const Anatomy *first = heart_with(bench, local_mesh, shared, "")->domain->anatomy;
    const GlobalIndex cold = traffic->reductions;
    const Anatomy *second =
        heart_with(bench, local_mesh, shared, "stimulus.end.start=5\ntime.end=50")->domain->anatomy;
    assert_true(traffic->reductions - cold < cold / 10);
    assert_ptr_equal(second->coordinates.nodes, first->coordinates.nodes);
    assert_ptr_equal(second->frames, first->frames);
}

static void changed_fibres_are_laid_again_on_the_same_coordinates(void **state) {
    const Bench *bench = *state;
    const LocalMesh *local_mesh = strand_mesh(bench);
    const SolverContext *shared = strand_context(bench);
    const char *settings = "fibres.direction=k * (1 + x), 0, 0\nconstants.k=";
    const Coordinates *nodes = NULL;
    for (int sign = -1; sign <= 1; sign += 2) {
        const Anatomy *anatomy =
            strand_heart(bench, local_mesh, shared,
                         arena_format(bench->arena, "%s%d", settings, sign), NULL)
                ->domain->anatomy;
        assert_near(anatomy->frames[0].axes[AXIS_ALONG].x[0], sign, 1e-12);
        assert_true(!nodes || nodes == anatomy->coordinates.nodes);
        nodes = anatomy->coordinates.nodes;
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_input_of_the_calibration_is_in_its_key),
        TEST(other_changes_reuse_the_set_up),
        TEST(changed_fibres_are_laid_again_on_the_same_coordinates),
    };
    return run_on_all_ranks(tests, LENGTH(tests));
}
