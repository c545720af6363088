// Experiments on a single cell: a train of beats, and its restitution curve. Times are in ms.
// Nothing here is collective.
#pragma once

#include "cell/capture.h"

// Each beat lasts one period, and its pulse comes `start` into it.
typedef struct {
    int beats;
    double period, start;
    CellPulse pulse;    // in mV/ms, with the longest step to take
    int recorded_beats; // the last ones
    double interval;    // between their samples
} PacingProtocol;

// Each figure is NAN where the beat does not have it. A pulse that fell on an earlier action
// potential has none, and only one that fired the cell has an upstroke time and durations.
typedef struct {
    PulseCapture capture;
    double rest, peak;    // V before the pulse, and the highest after it, in mV
    double upstroke_time; // of the steepest rise, from the start of the period
    double upstroke_rate; // the greatest dV/dt, in mV/ms
    double ionic_rate;    // the greatest dV/dt less the pulse's own share
    double apd50, apd90;  // from the upstroke; NAN if the next pulse comes first
} CellBeat;

typedef struct {
    CellBeat *beats;
    double *times, *values[1 + MAX_CELL_STATES]; // V, then the states
    Index sample_count, last_beat_from;
} CellRecording;

enum { RESTITUTION_POINTS = 25 };

// The APD90 of a premature beat against the diastolic interval before it. It is NAN where the
// pulse did not fire the cell.
typedef struct {
    double diastole[RESTITUTION_POINTS], apd90[RESTITUTION_POINTS];
} Restitution;

// `cells` has one point, whose potential is `v`. Both are left in their state after the last beat.
// The recording lives in `arena`.
Status protocol_pace(Arena *arena, Cells *cells, const PacingProtocol *protocol, Report *report,
                     double *v, CellRecording *recording);
// How many of the last `among` pulses did not fire the cell.
int protocol_missed_pulses(const PacingProtocol *protocol, const CellBeat *beats, int among);
// The S1-S2 protocol, from the state and the beats that protocol_pace left. Fails unless the cell
// was following every pulse.
Status protocol_restitution(Cells *cells, const PacingProtocol *protocol, const CellBeat *beats,
                            Report *report, double v, Restitution *curve);
