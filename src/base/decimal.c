#include "base/decimal.h"

#include "base/text.h"

#include <string.h>

enum { LONGEST_NUMBER = 400 };

static const char DIGITS[] = "0123456789", MARKS[] = ".,' ";

size_t decimal_length(const char *text) {
    const char *start = text + (*text == '+' || *text == '-'), *end = start + strspn(start, DIGITS);
    while (*end && strchr(MARKS, *end) && strspn(end + 1, DIGITS) > 0)
        end += 1 + strspn(end + 1, DIGITS);
    if (end == start)
        return 0;
    end += *end == '.';
    if (*end == 'e' || *end == 'E') {
        const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        if (strspn(exponent, DIGITS) > 0)
            end = exponent + strspn(exponent, DIGITS);
    }
    return (size_t)(end - text);
}

// How many groups of three digits follow the leading digits, all behind the same mark.
static size_t count_groups(const char *digits) {
    const size_t leading = strspn(digits, DIGITS);
    const char *marks = digits + leading;
    size_t groups = 0;
    if (leading < 1 || leading > 3 || *digits == '0' || !*marks || !strchr(MARKS, *marks))
        return 0;
    while (marks[4 * groups] == *marks && strspn(marks + 4 * groups + 1, DIGITS) == 3)
        groups++;
    return groups;
}

DecimalMark decimal_read(const char *text, size_t length, double *number) {
    char copy[LONGEST_NUMBER + 1];
    if (length > LONGEST_NUMBER)
        return DECIMAL_INVALID;
    memcpy(copy, text, length);
    copy[length] = '\0';
    char *digits = copy + (*copy == '+' || *copy == '-'), *first = digits + strspn(digits, DIGITS);
    const size_t groups = count_groups(digits);
    const char after = first[4 * groups];
    const bool may_be_decimal = groups == 1 && (*first == '.' || *first == ',');
    const bool ambiguous = may_be_decimal && !after;
    if (groups > 0 && after == *first)
        return DECIMAL_INVALID;
    if (!may_be_decimal || after == '.' || after == ',')
        for (size_t group = 0; group < groups; group++)
            memmove(first + 3 * group, first + 3 * group + 1, strlen(first + 3 * group));
    char *mark = strpbrk(digits, ".,");
    const bool comma = mark && *mark == ',';
    if (comma)
        *mark = '.';
    if (!text_to_number(copy, number))
        return DECIMAL_INVALID;
    if (ambiguous)
        return comma ? DECIMAL_COMMA_OR_THOUSANDS : DECIMAL_POINT_OR_THOUSANDS;
    return comma ? DECIMAL_COMMA : mark ? DECIMAL_POINT : DECIMAL_UNMARKED;
}
