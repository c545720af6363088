// Decides whether a pulse captured a single cell, that is, started an action potential of its own.
// That V passes the threshold does not prove it, since a pulse also lifts a refractory cell.
#pragma once

#include "cell/cells.h"

// A cell follows its pacing if it answers this many of the last pulses, which shows a 4:3 block.
enum { STEADY_BEATS = 4 };

typedef enum {
    CAPTURE_FIRED,
    CAPTURE_MISSED,      // the pulse was too weak, or the cell was refractory
    CAPTURE_IN_MID_BEAT, // the pulse fell on an earlier action potential
    CAPTURE_REPETITIVE,  // the cell fired more than once
    CAPTURE_INEXCITABLE, // the model has no action potential
} PulseCapture;

// What V has done since a pulse began. All values are in mV.
typedef struct {
    double threshold, recovery; // as in CellTraits
    double excited;             // above this, the cell is in the middle of an action potential
    double rest, span;          // of a normal beat
    double takeoff, peak, v;    // before the pulse, the highest since, and the latest
    double own_rise;            // what the cell's own inward current has added above `excited`
    int upstrokes;              // rises from below `excited` through the threshold
    bool has_risen;             // the present excursion above `excited` has been counted
} PulseResponse;

PulseResponse response_create(CellTraits traits, double rest);
// Starts anew, with V as it is just before a pulse.
void response_begin(PulseResponse *response, double v);
// Takes in a step that ended at `v`, and in which the pulse added `injected`.
void response_note(PulseResponse *response, double v, double injected);
PulseCapture response_capture(const PulseResponse *response);
