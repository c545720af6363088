#include "cell/capture.h"

#include <math.h>

// These are shares of a normal action potential's height. A cell above the first is excited. An
// upstroke owes at least the second to the cell's own current. A pulse that lifts a recovered cell
// above the third leaves that current nothing to add, and counts as capture too.
static const double EXCITED = 0.3, LEAST_OWN_RISE = 0.05, FULL_HEIGHT = 0.8;

PulseResponse response_create(CellTraits traits, double rest) {
    const double span = traits.high - rest;
    return (PulseResponse){.threshold = traits.threshold,
                           .recovery = traits.recovery,
                           .excited = isnan(traits.threshold) ? NAN : rest + EXCITED * span,
                           .rest = rest,
                           .span = span};
}

void response_begin(PulseResponse *response, double v) {
    response->takeoff = response->peak = response->v = v;
    response->own_rise = 0;
    response->upstrokes = 0;
    response->has_risen = v > response->excited;
}

void response_note(PulseResponse *response, double v, double injected) {
    if (v > response->excited)
        response->own_rise += fmax(0, v - response->v - injected);
    else
        response->has_risen = false;
    if (v > response->threshold && v > response->excited && !response->has_risen) {
        response->upstrokes++;
        response->has_risen = true;
    }
    response->peak = fmax(response->peak, v);
    response->v = v;
}

PulseCapture response_capture(const PulseResponse *response) {
    if (isnan(response->threshold))
        return CAPTURE_INEXCITABLE;
    if (response->takeoff > response->excited)
        return CAPTURE_IN_MID_BEAT;
    if (response->upstrokes > 1)
        return CAPTURE_REPETITIVE;
    const bool regenerative = response->own_rise >= LEAST_OWN_RISE * response->span;
    const bool forced = response->takeoff <= response->recovery &&
                        response->peak >= response->rest + FULL_HEIGHT * response->span;
    if (response->upstrokes == 1 && (regenerative || forced))
        return CAPTURE_FIRED;
    return response->takeoff > response->recovery ? CAPTURE_IN_MID_BEAT : CAPTURE_MISSED;
}
