// Starts the cells of a tissue from the state that pacing gives a single cell.
#pragma once

#include "base/comm.h"
#include "cell/cells.h"

typedef struct {
    int beats;
    double period;        // ms
    bool v_is_replaced;   // the caller takes only the states, and has a V of its own
    InputLocation origin; // of the period, for messages
} Pacing;

// Replaces V and the states by those of a single cell one period after its last pulse. Refuses a
// period that leaves a cell in the middle of an action potential. Warns if a cell misses pulses, or
// has not quite recovered. Collective.
Status cells_pace(Cells *cells, const Comm *comm, const Pacing *pacing, Report *report, double *v);
