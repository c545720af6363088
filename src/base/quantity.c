#include "base/quantity.h"

bool range_holds(Range range, double value) {
    if (!isfinite(value))
        return false;
    if (range == RANGE_POSITIVE)
        return value > 0;
    return range == RANGE_ANY || (value >= 0 && (range == RANGE_NOT_NEGATIVE || value <= 1));
}

const char *range_description(Range range) {
    static const char *const descriptions[] = {
        [RANGE_ANY] = "a finite number",
        [RANGE_POSITIVE] = "positive",
        [RANGE_NOT_NEGATIVE] = "0 or more",
        [RANGE_FRACTION] = "from 0 to 1",
    };
    return descriptions[range];
}
