// The wall-clock time and the peak memory of each stage of a run. At any moment the clock runs for
// exactly one stage. Nothing here is collective.
#pragma once

typedef enum {
    STAGE_MESH,
    STAGE_ANATOMY,
    STAGE_ASSEMBLY,
    STAGE_SOLVER_SETUP,
    STAGE_CELLS,
    STAGE_VM,
    STAGE_UE,
    STAGE_TORSO,
    STAGE_OUTPUT,
    STAGE_COUNT,
} TimedStage;

typedef struct {
    TimedStage current;
    double since; // 0 until the first stage is entered
    double seconds[STAGE_COUNT];
    double peak_bytes[STAGE_COUNT]; // of this rank, up to the last time that the stage was left
    double read_at, read_bytes;     // the last reading of that peak
} StageTimers;

// Returns the stage that it leaves. Entering the current stage brings its time up to date.
TimedStage timers_switch(StageTimers *timers, TimedStage stage);
const char *stage_name(TimedStage stage);

// Seconds since some fixed moment.
double clock_seconds(void);
