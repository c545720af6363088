#include "formula/field.h"

double field_value(const Field *field, const Coordinates *place, double time) {
    return field->formula ? field->factor * formula_value(field->formula, place, time)
                          : field->factor;
}

static Status refuse_value(const Field *field, const Coordinates *place, double time, double value,
                           Report *report) {
    const double *x = place->position.x;
    const char *when = field->varies_in_time ? arena_format(report->arena, ", t = %g", time) : "";
    return REFUSE(report, field->origin,
                  "%s is %g at (%g, %g, %g)%s; change the formula so that it is %s everywhere",
                  field->name, value, x[0], x[1], x[2], when,
                  range_description(isfinite(value) ? field->range : RANGE_ANY));
}

Status field_sample(const Field *field, const Coordinates *places, Index count, double time,
                    Report *report, double *values) {
    for (Index i = 0; i < count; i++) {
        values[i] = field_value(field, &places[i], time);
        if (field->formula && !range_holds(field->range, values[i]))
            return refuse_value(field, &places[i], time, values[i], report);
    }
    return STATUS_OK;
}

Checksum field_checksum(Checksum sum, const Field *fields, int count) {
    for (const Field *field = fields; field < fields + count; field++) {
        const Checksum formula = field->formula ? formula_checksum(field->formula) : 0;
        sum = checksum_bytes(sum, &formula, sizeof formula);
        sum = CHECKSUM_NUMBERS(sum, field->given, field->factor);
    }
    return sum;
}
