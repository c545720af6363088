#include "output/wfdb_write.h"

#include "base/assert.h"
enum { LARGEST_SAMPLE = 32767, MISSING_SAMPLE = -32768 };

// The largest power of ten, up to a million counts per mV, at which the lead fits in 16 bits.
static double choose_gain(const Trace *ecg, int lead) {
    double largest = 0, gain = 1e6;
    for (Index row = 0; row < ecg->row_count; row++)
        if (isfinite(ecg->columns[lead][row]))
            largest = fmax(largest, fabs(ecg->columns[lead][row]));
    while (largest * gain > LARGEST_SAMPLE)
        gain /= 10;
    return gain;
}

static long sample_at(const Trace *ecg, int lead, double gain, double time) {
    const double value = gain * trace_value_at(ecg, lead, time);
    return isfinite(value) ? lround(value) : MISSING_SAMPLE;
}

void wfdb_write(Arena *arena, FILE *header, FILE *samples, const char *record, const Trace *ecg,
                double interval) {
    ASSERT(interval > 0);
    const double start = ecg->times[0];
    const long count = 1 + (long)((trace_end(ecg) - start) / interval + 1e-6);
    double *gains = NEW(arena, double, ecg->column_count);
    uint16_t *sums = NEW(arena, uint16_t, ecg->column_count);
    for (int lead = 0; lead < ecg->column_count; lead++)
        gains[lead] = choose_gain(ecg, lead);
    for (long i = 0; i < count; i++)
        for (int lead = 0; lead < ecg->column_count; lead++) {
            const uint16_t bits =
                (uint16_t)sample_at(ecg, lead, gains[lead], start + (double)i * interval);
            fputc(bits & 0xff, samples);
            fputc(bits >> 8, samples);
            sums[lead] += bits;
        }
    fprintf(header, "%s %d %.12g %ld\n", record, ecg->column_count, 1000 / interval, count);
    for (int lead = 0; lead < ecg->column_count; lead++) {
        fprintf(header, "%s.dat 16 %.7g(0)/mV 16 0 %ld %d 0 ", record, gains[lead],
                sample_at(ecg, lead, gains[lead], start), (int16_t)sums[lead]);
        for (const char *c = ecg->names[lead]; *c; c++)
            fputc((unsigned char)*c < ' ' ? ' ' : *c, header);
        fputc('\n', header);
    }
    fputs("# Simulated by ecgsim " ECGSIM_VERSION "\n", header);
    arena_release(gains);
    arena_release(sums);
}
