#include "mesh/read/truncation.h"

#include <ctype.h>
#include <string.h>

// Fewer values than this may have the same number of decimals by chance.
enum { FEWEST_FOR_FIXED_FORMAT = 4 };

// A row, or a single value if the file is not read by rows.
typedef struct {
    Word first, last;
    int words;
} TextRecord;

// How the last value compares with the earlier ones in its column.
typedef struct {
    Index count;
    bool repeated;      // an earlier value is the same
    bool extended;      // an earlier value starts with it, and is longer
    bool same_decimals; // all earlier values have equally many characters after the point
    TextRecord previous;
} NumberColumn;

static bool next_record(Scanner *scanner, TextRecord *record) {
    if (!(scanner->by_rows ? scan_next_row(scanner) : scan_has_word(scanner)))
        return false;
    record->first = record->last = scan_word(scanner);
    for (record->words = 1; scanner->by_rows && scan_has_word(scanner); record->words++)
        record->last = scan_word(scanner);
    return true;
}

// The length from the decimal point on, with any exponent, or 0 if there is no point.
static size_t decimals(Word word) {
    const char *point = word.length > 0 ? memchr(word.start, '.', word.length) : NULL;
    return point ? word.length - (size_t)(point - word.start) : 0;
}

static bool starts_with(Word word, Word start) {
    return word.length >= start.length && memcmp(word.start, start.start, start.length) == 0;
}

static NumberColumn compare_with_earlier(Scanner scanner, Word last) {
    NumberColumn column = {.same_decimals = true};
    for (TextRecord record; next_record(&scanner, &record) && record.last.start != last.start;) {
        column.repeated |= starts_with(record.last, last) && record.last.length == last.length;
        column.extended |= starts_with(record.last, last) && record.last.length > last.length;
        column.same_decimals &=
            column.count++ == 0 || decimals(record.last) == decimals(column.previous.last);
        column.previous = record;
    }
    return column;
}

typedef enum { NUMBER_COMPLETE, NUMBER_DOUBTFUL, NUMBER_CUT } TruncationVerdict;

static TruncationVerdict judge_last_number(const NumberColumn *column, Word last, LastNumber kind) {
    const size_t usual = decimals(column->previous.last);
    if (column->count >= FEWEST_FOR_FIXED_FORMAT && column->same_decimals && usual > 0 &&
        decimals(last) <= usual)
        return decimals(last) < usual ? NUMBER_CUT : NUMBER_COMPLETE;
    if (kind != LAST_NUMBER_TAG)
        return NUMBER_DOUBTFUL;
    // A tag that no other element has, and that is the start of one that others have, is cut.
    if (column->extended && !column->repeated)
        return NUMBER_CUT;
    return column->repeated && !column->extended ? NUMBER_COMPLETE : NUMBER_DOUBTFUL;
}

static bool ends_its_last_line(const Scanner *scanner) {
    const char *end = scanner->end;
    while (end > scanner->at && end[-1] == ' ')
        end--;
    return end == scanner->at || end[-1] == '\n';
}

Status truncation_check(Scanner values, LastNumber kind) {
    if (ends_its_last_line(&values))
        return STATUS_OK;
    TextRecord row = {0};
    Scanner after = values;
    for (Scanner scanner = values; next_record(&scanner, &row);)
        after = scanner;
    if (row.words == 0 || after.at != after.end)
        return STATUS_OK; // a comment or an empty line follows the last number
    const NumberColumn column = compare_with_earlier(values, row.last);
    // Rows that start with a letter name their element's shape, and may differ in length.
    const bool short_row =
        !isalpha((unsigned char)*row.first.start) && row.words < column.previous.words;
    const bool at_end = row.last.start + row.last.length == values.end;
    const TruncationVerdict verdict = short_row ? NUMBER_CUT
                                      : at_end  ? judge_last_number(&column, row.last, kind)
                                                : NUMBER_COMPLETE;
    const char *text = word_text(values.report->arena, row.last);
    if (verdict == NUMBER_CUT)
        return REFUSE(values.report, after.origin,
                      "the file is cut off: it stops at '%s' without a line end, and the values "
                      "before that are longer; copy or export it again, or end the line if it is "
                      "complete",
                      text);
    if (verdict == NUMBER_DOUBTFUL)
        report_warning(values.report, after.origin,
                       "the file stops at '%s' without a line end, so it may be cut off in that "
                       "number; check the number, and end the line",
                       text);
    return STATUS_OK;
}
