// Finds the beats of an ECG and their landmarks, from all leads together.
#pragma once

#include "ecg/trace.h"

// Why a beat lacks some of its landmarks.
typedef enum {
    FLAW_NONE,
    // These leave the QRS unknown, and with it the T wave.
    FLAW_COARSE_SAMPLES,
    FLAW_STARTS_IN_QRS,
    FLAW_ENDS_IN_QRS,
    FLAW_NO_END,   // the signal keeps moving, or stays at its peak
    FLAW_TOO_SLOW, // as a T wave is, whose QRS is not in the trace
    // These leave the T wave unknown.
    FLAW_ENDS_IN_T,
    FLAW_NO_T_END, // the T wave is flat, or runs into the next beat
    FLAW_CROWDED,  // a like complex follows too soon to be told from a T wave
    // This leaves unknown whatever lies in the gap or after it.
    FLAW_MISSING_SAMPLES,
    FLAW_COUNT
} BeatFlaw;

// Times are in ms, and NAN for what the trace does not show.
typedef struct {
    double baseline;      // when all leads are taken as zero
    double onset, offset; // of the QRS
    double t_peak, t_end;
    BeatFlaw flaw;
} Beat;

// Uses the 12 standard leads if the trace has them, else all that it has. The result lives in
// `arena`.
Beat *beats_find(Arena *arena, const Trace *trace, int *count);
