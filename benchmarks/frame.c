#include "frame.h"

#include "base/launch.h"

#include <time.h>

double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static Status read_case(Arena *arena, const Comm *comm, char *const *words, int count,
                        Report *report, Case *settings) {
    SettingOverride *overrides = NEW(arena, SettingOverride, count - 1);
    for (int i = 1; i < count; i++)
        TRY(override_parse(arena, words[i], report, &overrides[i - 1]));
    CaseText text;
    TRY(case_read(arena, comm, words[0], report, &text));
    return case_parse(arena, &text, overrides, count - 1, 0, report, settings);
}

static Status run(Arena *arena, char *const *words, int count, Report *report) {
    Comm *comm = NEW(arena, Comm, 1);
    *comm = comm_create(arena, MPI_COMM_WORLD);
    const int first = 1 + benchmark.argument_count;
    if (count <= first || comm->size > 1)
        return REFUSE(report, NOWHERE, "run this on one rank: %s %sCASE.ini [section.key=value]...",
                      words[0], benchmark.usage);
    Case *settings = NEW(arena, Case, 1);
    TRY(read_case(arena, comm, words + first, count - first, report, settings));
    Bench bench = {arena, report, words + 1, settings, NULL, json_node_create(arena)};
    TRY(simulation_create(arena, setup_cache_create(arena, comm), settings,
                          NEW(arena, StageTimers, 1), report, &bench.simulation));
    TRY(benchmark.run(&bench));
    json_node_write(stdout, bench.results);
    return STATUS_OK;
}

int main(int count, char **words) {
    launch_mpi();
    Report report = {.arena = arena_create(NULL)};
    const Status status = run(report.arena, words, count, &report);
    if (status != STATUS_OK)
        fprintf(stderr, "error: %s\n", report.error);
    arena_destroy(report.arena);
    MPI_Finalize();
    return status;
}
