// The six limb leads come from three electrodes, so two of them determine the rest:
//
//     III = II - I,     aVR = -(I + II) / 2,     aVL = I - II / 2,     aVF = II - I / 2.
//
// The first is Einthoven's law, and the others follow from Goldberger's definitions (Malmivuo and
// Plonsey, Bioelectromagnetism, 1995, chapter 15). The residual of an identity is the RMS of the
// difference between its sides, relative to the largest RMS of its three leads. Each lead's mean is
// removed first, since recorders set the baseline of each on its own.
#include "ecg/einthoven.h"

// Rounding, and filters that act on each lead alone, leave a residual below this.
static const double LARGEST_RESIDUAL = 0.1;
// Where the raw counts fit far better than the scaled leads, a smaller residual is telling.
static const double LARGEST_RESIDUAL_OF_GAINS = 0.02, FAR_BETTER = 3;

typedef struct {
    const char *lead, *text;
    double of_one, of_two; // the weights of I and II
} LimbLeadIdentity;

static const LimbLeadIdentity identities[] = {
    {"III", "III = II - I", -1, 1},
    {"aVR", "aVR = -(I + II)/2", -0.5, -0.5},
    {"aVL", "aVL = I - II/2", 1, -0.5},
    {"aVF", "aVF = II - I/2", -0.5, 1},
};

// With `gains`, this is the residual of the raw counts. It is 0 if a lead is absent or all are
// flat.
static double residual(const Trace *trace, const LimbLeadIdentity *identity, const double *gains) {
    const int columns[] = {trace_find(trace, "I"), trace_find(trace, "II"),
                           trace_find(trace, identity->lead)};
    if (columns[0] == NO_INDEX || columns[1] == NO_INDEX || columns[2] == NO_INDEX)
        return 0;
    // Running means and sums of squares about them, of the three leads and of the difference.
    double means[4] = {0}, squares[4] = {0}, count = 0;
    for (Index row = 0; row < trace->row_count; row++) {
        double values[4];
        for (int k = 0; k < 3; k++)
            values[k] = trace->columns[columns[k]][row] * (gains ? gains[columns[k]] : 1);
        values[3] = values[2] - identity->of_one * values[0] - identity->of_two * values[1];
        if (isnan(values[3]))
            continue;
        count++;
        for (int k = 0; k < 4; k++) {
            const double step = values[k] - means[k];
            means[k] += step / count;
            squares[k] += step * (values[k] - means[k]);
        }
    }
    const double largest = fmax(squares[0], fmax(squares[1], squares[2]));
    return largest > 0 ? sqrt(squares[3] / largest) : 0;
}

void einthoven_check(const Trace *trace, const double *gains, Report *report) {
    for (const LimbLeadIdentity *identity = identities; identity < identities + LENGTH(identities);
         identity++) {
        const double found = residual(trace, identity, NULL);
        const bool gains_are_wrong = gains && found > LARGEST_RESIDUAL_OF_GAINS &&
                                     found > FAR_BETTER * residual(trace, identity, gains);
        if (!gains_are_wrong && !(found > LARGEST_RESIDUAL))
            continue;
        report_warning(
            report, IN_FILE(trace->source), "the limb leads break Einthoven's law, %s, by %.0f%%%s",
            identity->text, 100 * found,
            gains_are_wrong
                ? ", though the raw counts obey it, so the header's gains are wrong; give "
                  "the true gain in counts per mV, as in --gain 1000"
                : ", so amplitudes and the axis may be wrong; check the unit, the gain "
                  "and the name of each lead");
        return;
    }
}
