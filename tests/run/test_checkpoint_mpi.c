// Every scheme that the case file allows goes on from a checkpoint as if it had never stopped,
// from all ranks to one and from one to all.
#include "output/checkpoint.h"
#include "run/simulation.h"
#include "support/check.h"

enum { BREAK = 7, END = 14, MOST_CHOICES = 6 };

static const char CASE[] =
    "[mesh]\nmodel = box\n[geometry]\ndimension = 2\nlength = 4\nwidth = 2\ntorso = 3\n"
    "[heart]\nregions = heart\nsurface_to_volume = 100\ncapacitance = 1 uF/cm2\n"
    "sigma_i = 3 mS/cm\nsigma_e = 2 mS/cm\n[torso.body]\nregions = torso\nsigma = 1 mS/cm\n"
    "[cell]\nmodel = mitchell_schaeffer\n"
    "[stimulus.corner]\nwhere = x + y < 2.5\nduration = 1\nstrength = 8 mA/cm3\n"
    "[time]\nstep = 0.25\nend = 10\n[scheme]\nallow_unstable = true\n"
    "[solver]\ntolerance = 1e-12\n[probes]\nmuscle = 2.3, 1.2\n"
    "[leads]\nsystem = all_electrodes\nelectrodes = electrodes.csv\n";

static const struct {
    const char *name, *values[MOST_CHOICES + 1];
} CHOICES[] = {
    {"scheme.method",
     {"semi_implicit", "bdf2", "operator_splitting", "implicit", "linearly_implicit",
      "quasi_implicit"}},
    {"scheme.coupling",
     {"robin", "robin2", "full", "uncoupled", "dirichlet_neumann", "lead_field"}},
    {"scheme.splitting", {"gauss_seidel", "jacobi", "coupled"}},
    {"heart.model", {"bidomain", "monodomain"}},
    {"space.method", {"continuous", "discontinuous"}},
};

// Each scheme also gets one of these, by chance.
static const SettingOverride EXTRAS[] = {
    {.name = "scheme.theta", "0.5"},     {.name = "scheme.split_fraction", "0.5"},
    {.name = "scheme.flux", "facewise"}, {.name = "scheme.mass", "lumped"},
    {.name = "space.degree", "2"},       {.name = "space.basis", "nodal"},
    {.name = "solver.linear", "amg"}};

typedef struct {
    Comm comm;
    SetupCache *cache;
} RankGroup;

// Gives false past the last combination.
static bool choose(int number, SettingOverride *overrides) {
    for (int i = 0; i < LENGTH(CHOICES); i++) {
        int count = 1;
        while (CHOICES[i].values[count])
            count++;
        overrides[i] =
            (SettingOverride){CHOICES[i].name, CHOICES[i].values[number % count], NOWHERE};
        number /= count;
    }
    return number == 0;
}

static Simulation *start(Bench *bench, Arena *arena, const RankGroup *group, const Case *settings) {
    Simulation *simulation = NULL;
    assert_ok(bench, simulation_create(arena, group->cache, settings, NEW(arena, StageTimers, 1),
                                       bench->report, &simulation));
    assert_ok(bench, simulation_start(simulation));
    return simulation;
}

static const SimulationReadings *advance(Bench *bench, Simulation *simulation, int until) {
    while (simulation_steps_taken(simulation) < until)
        assert_ok(bench, simulation_step(simulation));
    if (until == END)
        assert_ok(bench, simulation_read(simulation));
    return simulation_readings(simulation);
}

// The sum of the relative differences in the leads and probes.
static double break_and_resume(Bench *bench, Arena *arena, const Case *settings,
                               const RankGroup *first, const RankGroup *second) {
    const char *shared = arena_format(arena, "%s/0.nc", bench->folder);
    const char *own = arena_format(arena, "%s/%d.nc", bench->folder, bench->comm.rank);
    Trace rows = trace_create(arena, "rows", 0, 1);
    CheckpointLabel label = {"case", BREAK, 0, 1};
    Simulation *unbroken = start(bench, arena, first, settings);
    advance(bench, unbroken, BREAK);
    CheckpointState state = simulation_state(arena, unbroken);
    assert_ok(bench,
              checkpoint_write(arena, &first->comm, own, &label, &state, &rows, bench->report));
    const SimulationReadings truth = *advance(bench, unbroken, END);
    MPI_Barrier(bench->comm.mpi_comm);

    Simulation *resumed = start(bench, arena, second, settings);
    Checkpoint *checkpoint = NULL;
    state = simulation_state(arena, resumed);
    assert_ok(bench,
              checkpoint_open(arena, &second->comm, shared, bench->report, &checkpoint, &label));
    assert_ok(bench, checkpoint_read(checkpoint, &state, &rows, bench->report));
    simulation_restored(resumed);
    const SimulationReadings *found = advance(bench, resumed, END);
    double error = 0;
    for (int i = 0; i < truth.lead_count; i++)
        error += fabs(found->leads[i] / truth.leads[i] - 1);
    for (int i = 0; i < truth.probe_count; i++)
        error += fabs(found->probes[i] / truth.probes[i] - 1);
    return comm_sum(&bench->comm, error);
}

static void every_scheme_goes_on_from_a_checkpoint(void **state) {
    Bench *bench = *state;
    bench_write(bench, "electrodes.csv", "name,x,y\nRA,4.5,0\nLA,4.7,2\nLL,7,1\n");
    const CaseText text = {.path = arena_format(bench->arena, "%s/case.ini", bench->folder),
                           .text = CASE};
    RankGroup groups[] = {{.comm = bench->comm},
                          {.comm = comm_create(bench->arena, MPI_COMM_SELF)}};
    for (int i = 0; i < LENGTH(groups); i++)
        groups[i].cache = setup_cache_create(bench->arena, &groups[i].comm);
    SettingOverride overrides[LENGTH(CHOICES) + 1];
    int tried = 0;
    for (int number = 0; choose(number, overrides); number++) {
        overrides[LENGTH(CHOICES)] = EXTRAS[(int)(bench_random(bench) * LENGTH(EXTRAS))];
        // One rank tries them all, and more ranks a share.
        if (bench_random(bench) * bench->comm.size * bench->comm.size > 1)
            continue;
        Arena *arena = arena_create(bench->arena);
        Case settings;
        Status status = STATUS_REFUSED;
        int count = LENGTH(overrides) + 1;
        while (status != STATUS_OK && count > LENGTH(CHOICES))
            status = case_parse(arena, &text, overrides, --count, 0, bench->report, &settings);
        if (status == STATUS_OK) {
            for (int i = 0; i < count; i++) // for whoever has to find the one that failed
                print_message("%s%s", overrides[i].value, i + 1 < count ? " " : "\n");
            const int way = tried++ % 2;
            assert_near(break_and_resume(bench, arena, &settings, &groups[way], &groups[!way]), 0,
                        1e-6);
        }
        arena_destroy(arena);
    }
    assert_true(tried * bench->comm.size * bench->comm.size > 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(every_scheme_goes_on_from_a_checkpoint)};
    return run_on_all_ranks(tests, LENGTH(tests));
}
