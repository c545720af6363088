#include "output/scale.h"

#include <stdio.h>
#include <string.h>

AxisScale scale_create(bool logarithmic, double from, double to) {
    return (AxisScale){
        .logarithmic = logarithmic, .low = INFINITY, .high = -INFINITY, .from = from, .to = to};
}

void scale_include(AxisScale *scale, double value) {
    const double place = scale->logarithmic ? log10(value) : value;
    if (!(fabs(place) < 1e300))
        return;
    scale->low = fmin(scale->low, place);
    scale->high = fmax(scale->high, place);
}

static void add_tick(AxisScale *scale, double value, int digits) {
    if (scale->tick_count == MAX_TICKS)
        return;
    Tick *tick = &scale->ticks[scale->tick_count++];
    tick->value = value;
    snprintf(tick->label, sizeof tick->label, "%.*g", digits, value == 0 ? 0 : value);
    char *exponent = strchr(tick->label, 'e');
    if (exponent && exponent[2] == '0') // "1e-05" reads better as "1e-5"
        memmove(exponent + 2, exponent + 3, strlen(exponent + 2));
}

static void add_even_ticks(AxisScale *scale, double low, double high) {
    const double wanted = fmax(3, fmin(8, fabs(scale->to - scale->from) / 50));
    // On a logarithmic axis, even ticks are closest at the high end, which therefore sets their
    // step.
    const double span = scale->logarithmic ? high * log(high / low) : high - low;
    const double rough = span / wanted, power = pow(10, floor(log10(rough)));
    const double ratio = rough / power;
    const double step = power * (ratio < 1.5 ? 1 : ratio < 3.2 ? 2 : ratio < 7 ? 5 : 10);
    const double first = ceil(low / step - 1e-9);
    const int digits = (int)fmax(5, 2 + log10(fmax(fabs(low), fabs(high)) / step));
    for (int i = 0; i < MAX_TICKS && (first + i) * step <= high + 1e-9 * step; i++)
        add_tick(scale, (first + i) * step, digits);
}

static void add_decade_ticks(AxisScale *scale) {
    static const double multiples[] = {1, 2, 5};
    const double decades = scale->high - scale->low;
    const int stride = (int)ceil(decades / 8), per_decade = decades < 2.4 ? LENGTH(multiples) : 1;
    for (int power = stride * (int)floor(scale->low / stride); power <= scale->high + 1e-9;
         power += stride)
        for (int i = 0; i < per_decade; i++) {
            const double place = power + log10(multiples[i]);
            if (place >= scale->low - 1e-9 && place <= scale->high + 1e-9)
                add_tick(scale, multiples[i] * pow(10, power), 5);
        }
}

void scale_finish(AxisScale *scale, double margin) {
    if (scale->low > scale->high)
        scale->low = scale->high = 0;
    const double size = fmax(fabs(scale->low), fabs(scale->high));
    double spare = margin * (scale->high - scale->low);
    if (scale->high - scale->low <= 1e-9 * fmax(size, scale->logarithmic) + 1e-290)
        spare = scale->logarithmic || size < 1e-280 ? 1 : size / 10;
    scale->low -= spare;
    scale->high += spare;
    if (!scale->logarithmic)
        add_even_ticks(scale, scale->low, scale->high);
    else if (scale->high - scale->low < 0.7 && fabs(scale->high) < 290)
        add_even_ticks(scale, pow(10, scale->low), pow(10, scale->high));
    else
        add_decade_ticks(scale);
}

double scale_position(const AxisScale *scale, double value) {
    const double place = scale->logarithmic ? log10(value) : value;
    return scale->from +
           (scale->to - scale->from) * (place - scale->low) / (scale->high - scale->low);
}
