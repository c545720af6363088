#include "base/timers.h"

#include "base/machine.h"

#include <time.h>

// Reading the memory takes longer than a step of a small case.
static const double READING_SECONDS = 0.02;

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

TimedStage timers_switch(StageTimers *timers, TimedStage stage) {
    const TimedStage left = timers->current;
    const double now = clock_seconds();
    if (timers->since > 0) {
        timers->seconds[left] += now - timers->since;
        if (timers->read_at == 0 || now - timers->read_at > READING_SECONDS) {
            timers->read_bytes = peak_memory_bytes();
            timers->read_at = now;
        }
        timers->peak_bytes[left] = timers->read_bytes;
    }
    timers->current = stage;
    timers->since = now;
    return left;
}

const char *stage_name(TimedStage stage) {
    static const char *const names[STAGE_COUNT] = {
        [STAGE_MESH] = "mesh",
        [STAGE_ANATOMY] = "anatomy",
        [STAGE_ASSEMBLY] = "assembly",
        [STAGE_SOLVER_SETUP] = "solver_setup",
        [STAGE_CELLS] = "cells",
        [STAGE_VM] = "vm",
        [STAGE_UE] = "ue",
        [STAGE_TORSO] = "torso",
        [STAGE_OUTPUT] = "output",
    };
    return names[stage];
}
