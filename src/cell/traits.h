// What a cell model tells the solvers about its action potential, in mV and ms.
#pragma once

typedef struct {
    double threshold;     // V rises through this at activation; NAN if the cells cannot fire
    double recovery;      // and falls through this when it is 90% repolarised
    double low, high;     // what V spans in a normal beat
    double step_limit;    // of an explicit reaction, as in cells_step; INFINITY if there is none
    double rise_time;     // of the upstroke in a travelling front, from 10% to 90%
    double fastest_decay; // the greatest decay rate of any state during a beat, in 1/ms
} CellTraits;

// A pulse that fires a single cell, in mV/ms and ms, and a step that resolves its upstroke.
typedef struct {
    double strength, duration, step;
} CellPulse;
