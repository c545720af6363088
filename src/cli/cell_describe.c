// What `ecgsim cell` prints about its beats.
#include "cli/cell.h"

#include <math.h>

// Successive durations that differ by more than this share have not settled.
static const double UNSETTLED = 0.05;

static void note_beat(const CellBeat *beat, const char *label, Report *report) {
    report_note(report, "%s: rest %.4g mV, peak %.4g mV, upstroke %.3g mV/ms", label, beat->rest,
                beat->peak, beat->upstroke_rate);
    if (beat->capture == CAPTURE_FIRED && beat->ionic_rate < 0.99 * beat->upstroke_rate)
        report_note(report,
                    "the pulse drives that upstroke; the cell's own current gives %.3g mV/ms",
                    beat->ionic_rate);
    if (!isnan(beat->apd90))
        report_note(report, "APD50 %.4g ms, APD90 %.4g ms", beat->apd50, beat->apd90);
}

static bool fired(const CellBeat *beat) {
    return beat->capture == CAPTURE_FIRED;
}

// N if the last two answers were N pulses apart and the cell keeps that rhythm, else 0.
static int pulses_per_beat(const CellBeat *beats, int count) {
    int answers[3], found = 0;
    for (int n = count - 1; n >= 0 && found < LENGTH(answers); n--)
        if (fired(&beats[n]))
            answers[found++] = n;
    if (found < 2)
        return 0;
    const int ratio = answers[0] - answers[1];
    const bool kept =
        count - answers[0] <= ratio && (found == 2 || answers[1] - answers[2] == ratio);
    return kept ? ratio : 0;
}

static void warn_of_missed_pulses(const PacingProtocol *protocol, const CellBeat *beats,
                                  Report *report) {
    const int count = protocol->beats, ratio = pulses_per_beat(beats, count);
    const int missed = protocol_missed_pulses(protocol, beats, count);
    if (missed == count)
        report_warning(report, NOWHERE,
                       "the pulses did not fire the cell, so there is no APD; give a greater "
                       "--strength");
    else if (ratio > 1)
        report_warning(report, NOWHERE,
                       "%d:1 capture: the cell beats every %g ms, and the pulses that did not fire "
                       "it have no APD; give a longer --period",
                       ratio, ratio * protocol->period);
    else if (missed > 0)
        report_warning(report, NOWHERE,
                       "%d of the %d pulses did not fire the cell, and have no APD; give a longer "
                       "--period or a greater --strength",
                       missed, count);
}

static void warn_of_empty_figures(const PacingProtocol *protocol, const CellBeat *beats,
                                  Report *report) {
    int repetitive = 0, unrecovered = 0;
    for (const CellBeat *beat = beats; beat < beats + protocol->beats; beat++) {
        repetitive += beat->capture == CAPTURE_REPETITIVE;
        unrecovered += fired(beat) && isnan(beat->apd90);
    }
    if (repetitive > 0)
        report_warning(report, NOWHERE,
                       "the cell fires more than once in a period, and such periods have no APD; "
                       "give a shorter --duration, or a cell that does not fire by itself");
    else
        warn_of_missed_pulses(protocol, beats, report);
    if (unrecovered > 0)
        report_warning(report, NOWHERE,
                       "in %d of the %d periods the cell fired but did not recover, so they have "
                       "no APD90; give a longer --period",
                       unrecovered, protocol->beats);
}

void cell_describe_beats(const SingleCell *cell, const PacingProtocol *protocol,
                         const CellBeat *beats, Report *report) {
    report_note(report, "%s: %d x %g ms, pulses of %.4g uA/cm2 for %g ms", cell->model->name,
                protocol->beats, protocol->period,
                protocol->pulse.strength * cell->capacitance * 1e3, protocol->pulse.duration);
    const CellBeat *last = &beats[protocol->beats - 1];
    if (last->capture != CAPTURE_IN_MID_BEAT)
        note_beat(last, last->capture == CAPTURE_MISSED ? "last pulse" : "last beat", report);
    if (last > beats && fabs(last[-1].apd90 - last->apd90) > UNSETTLED * last->apd90)
        report_note(report, "the beat before had an APD90 of %.4g ms, so the rhythm is not steady",
                    last[-1].apd90);
    warn_of_empty_figures(protocol, beats, report);
}

void cell_describe_restitution(const Restitution *curve, Report *report) {
    int empty = 0;
    for (int k = 0; k < RESTITUTION_POINTS; k++)
        empty += isnan(curve->apd90[k]) != 0;
    if (empty > 0)
        report_warning(report, NOWHERE,
                       "%d of the %d premature pulses have no APD90, since the cell was refractory "
                       "or did not recover within a period",
                       empty, RESTITUTION_POINTS);
}
