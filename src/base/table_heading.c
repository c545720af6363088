#include "base/table_heading.h"

#include "base/text.h"
#include "base/units.h"

#include <string.h>

// What may stand between a name and a unit that has no brackets.
static const char GAPS[] = " _/,";

// The bracket that closes the one at `open`, or NULL.
static const char *closing_bracket(const char *open) {
    int depth = 0;
    for (const char *c = open; *c; c++) {
        depth += (*c == '(' || *c == '[') - (*c == ')' || *c == ']');
        if (depth == 0)
            return c;
    }
    return NULL;
}

// The text before `end`, without the gap or the word "in" that leads to the unit.
static const char *name_before(Arena *arena, const char *text, const char *end) {
    char *name = arena_format(arena, "%.*s", (int)(end - text), text);
    size_t length = strlen(name);
    while (length > 1 && strchr(GAPS, name[length - 1]))
        name[--length] = '\0';
    if (length > 3 && text_same(name + length - 3, " in"))
        name[length - 3] = '\0';
    return name;
}

ColumnHeading heading_split(Arena *arena, const char *text, bool (*is_unit)(const char *text)) {
    const char *open = *text ? strpbrk(text + 1, "([") : NULL, *close = NULL;
    for (; open && (close = closing_bracket(open)); open = strpbrk(close, "([")) {
        const char *unit =
            heading_plain_unit(arena, arena_format(arena, "%.*s", (int)(close - open) + 1, open));
        if (is_unit(unit) || !close[1])
            return (ColumnHeading){name_before(arena, text, open), unit, true};
    }
    const size_t length = strlen(text);
    for (size_t at = length > LONGEST_UNIT ? length - LONGEST_UNIT : 1; at < length; at++)
        if (strchr(GAPS, text[at]) && !strchr(GAPS, text[at + 1]) && is_unit(text + at + 1))
            return (ColumnHeading){name_before(arena, text, text + at), text + at + 1, false};
    return (ColumnHeading){text, "", false};
}

const char *heading_plain_unit(Arena *arena, const char *text) {
    static const char *const no_unit[] = {"-", "–", "1", "none", "unit", "units", NULL};
    char *unit = arena_format(arena, "%s", text);
    const size_t length = strlen(unit);
    const bool bracketed =
        (*unit == '(' || *unit == '[') && length > 1 && closing_bracket(unit) == unit + length - 1;
    if (bracketed || (length > 1 && *unit == '\'' && unit[length - 1] == '\'')) {
        unit[length - 1] = '\0';
        unit = text_trim(unit + 1);
    }
    if (text_starts_with(unit, "in "))
        unit = text_trim(unit + strlen("in "));
    return text_is_any(unit, no_unit) ? "" : unit;
}

bool heading_is_note(const char *text) {
    static const char *const words[] = {"note",   "notes",   "comment",     "comments",
                                        "remark", "remarks", "description", NULL};
    return text_is_any(text, words);
}

HeadingMatch heading_match(Arena *arena, const char *text, const ColumnSpec *spec) {
    if (text_same(text, spec->heading))
        return MATCH_USUAL;
    HeadingMatch match = MATCH_NONE;
    for (const char *const *name = spec->names; *name; name++) {
        if (text_same(text, *name))
            return MATCH_NAME;
        if (spec->dimension == DIMENSION_NONE || !text_starts_with(text, *name) ||
            !strchr(" _/,([", text[strlen(*name)]))
            continue;
        const ColumnHeading heading = heading_split(arena, text, unit_is_known);
        double factor = 0;
        if (text_same(heading.name, *name))
            return !*heading.unit                                        ? MATCH_NAME
                   : unit_factor(heading.unit, spec->dimension, &factor) ? MATCH_NAME_AND_UNIT
                                                                         : MATCH_WRONG_UNIT;
        match = MATCH_UNKNOWN_SUFFIX;
    }
    return match;
}
