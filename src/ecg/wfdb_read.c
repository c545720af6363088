// The header's first line is     NAME SIGNALS [FREQUENCY [SAMPLES ...]]
// and each signal's is           FILE FORMAT[+OFFSET] [GAIN[(BASELINE)][/UNIT] [BITS [ZERO [FIRST
//                                [CHECKSUM [BLOCK [NAME]]]]]]]
#include "ecg/wfdb_read.h"

#include "base/name_index.h"
#include "base/text.h"
#include "base/units.h"
#include "ecg/einthoven.h"

#include <stdlib.h>
#include <string.h>

enum {
    LARGEST_HEADER = 1 << 22,
    LARGEST_FILE = 1 << 30,
    MOST_SIGNALS = 4096,
    MOST_VALUES = 1 << 28
};

typedef struct {
    int code, bits;
    bool high_byte_first, offset_binary; // offset binary has half its range added
} WfdbFormat;

static const WfdbFormat FORMATS[] = {
    {16, 16, false, false}, {212, 12, false, false}, {24, 24, false, false}, {32, 32, false, false},
    {61, 16, true, false},  {80, 8, false, true},    {160, 16, false, true}};

typedef struct {
    const char *file, *name;
    const WfdbFormat *format;
    double offset, gain, baseline; // the gain is in counts per mV
    double checksum;               // NAN if there is none
    const unsigned char *samples;  // of its group, the signals that share one file
    int group_index, group_size;   // the group's samples are interleaved
} WfdbSignal;

typedef struct {
    Arena *arena;
    Report *report;
    InputLocation origin;
    char *rest, *line; // what is still unread of the header, and of its current line
    double frequency, length;
    double given_gain;          // 0 leaves the gains to the header
    const char **unknown_units; // of the signals that are no voltages
    int unknown_count;
    WfdbSignal *signals;
    int count;
} WfdbRecord;

static bool next_line(WfdbRecord *record) {
    while ((record->line = text_next_line(&record->rest))) {
        record->origin.line++;
        record->line = text_trim(record->line);
        if (record->line[0] && record->line[0] != '#')
            return true;
    }
    return false;
}

// Ends the text at the first of the marks, and gives what followed; "" if there is none.
static char *cut(char *text, const char *marks) {
    char *mark = text + strcspn(text, marks);
    if (*mark)
        *mark++ = '\0';
    return mark;
}

static char *next_word(WfdbRecord *record) {
    char *word = record->line + strspn(record->line, " \t");
    record->line = cut(word, " \t");
    return word;
}

// Leaves `number` as it is if the word is empty.
static Status read_number(const WfdbRecord *record, const char *word, const char *what,
                          double *number) {
    if (word[0] && !text_to_number(word, number))
        return REFUSE(record->report, record->origin,
                      "the %s '%.40s' is not a number; check that this is a WFDB header", what,
                      word);
    return STATUS_OK;
}

static Status read_record_line(WfdbRecord *record) {
    double count = 0;
    if (!next_line(record))
        return REFUSE(record->report, record->origin, "this WFDB header is empty");
    if (strchr(next_word(record), '/'))
        return REFUSE(record->report, record->origin,
                      "this record has several segments; give the header of one of them");
    TRY(read_number(record, next_word(record), "number of signals", &count));
    char *frequency = next_word(record);
    cut(frequency, "/");
    TRY(read_number(record, frequency, "sampling frequency", &record->frequency));
    TRY(read_number(record, next_word(record), "number of samples", &record->length));
    if (count < 1 || count > MOST_SIGNALS || count != floor(count))
        return REFUSE(record->report, record->origin,
                      "there are %g signals, and 1 to %d can be read", count, MOST_SIGNALS);
    if (record->frequency < 1e-3 || record->frequency > 1e12 || record->length < 0)
        return REFUSE(record->report, record->origin,
                      "%g samples at %g Hz make no sense; correct this line", record->length,
                      record->frequency);
    record->count = (int)count;
    return STATUS_OK;
}

static Status read_format(const WfdbRecord *record, char *word, WfdbSignal *signal) {
    double code = 0, skew = 0, per_frame = 1;
    TRY(read_number(record, cut(word, "+"), "byte offset", &signal->offset));
    TRY(read_number(record, cut(word, ":"), "skew", &skew));
    TRY(read_number(record, cut(word, "x"), "number of samples in a frame", &per_frame));
    TRY(read_number(record, word, "format", &code));
    for (int i = 0; i < LENGTH(FORMATS); i++)
        if (FORMATS[i].code == code)
            signal->format = &FORMATS[i];
    if (!signal->format || skew != 0 || per_frame != 1 || signal->offset < 0)
        return REFUSE(record->report, record->origin,
                      "this signal's format is not read; convert the record to format 16, 24, 32, "
                      "61, 80, 160 or 212, with one sample a frame and no skew");
    return STATUS_OK;
}

// Takes the header's gain, which is in counts per `unit`, to counts per mV.
static void convert_gain(WfdbRecord *record, const char *unit, WfdbSignal *signal) {
    enum { DEFAULT_GAIN = 200 }; // of the format, for a signal that is not calibrated
    if (record->given_gain != 0) {
        signal->gain = record->given_gain;
        return;
    }
    double millivolts = 1;
    if (*unit && !unit_factor(unit, DIMENSION_VOLTAGE, &millivolts))
        PUSH(record->arena, record->unknown_units, record->unknown_count,
             arena_format(record->arena, "'%s' of %s", unit,
                          *signal->name ? signal->name : "a signal with no name"));
    signal->gain = (signal->gain == 0 ? DEFAULT_GAIN : signal->gain) / millivolts;
}

static Status read_signal_line(WfdbRecord *record, int number, WfdbSignal *signal) {
    if (!next_line(record))
        return REFUSE(record->report, IN_FILE(record->origin.file),
                      "the header announces %d signals and describes %d; it may be cut off",
                      record->count, number);
    *signal = (WfdbSignal){.file = next_word(record), .checksum = NAN};
    if (strchr(signal->file, '/'))
        return REFUSE(record->report, record->origin,
                      "the samples must lie beside the header; give their file without a folder");
    TRY(read_format(record, next_word(record), signal));
    char *gain = next_word(record), *unit = cut(gain, "/"), *baseline = cut(gain, "(");
    cut(baseline, ")");
    next_word(record);
    TRY(read_number(record, gain, "gain", &signal->gain));
    TRY(read_number(record, next_word(record), "zero", &signal->baseline));
    TRY(read_number(record, baseline, "baseline", &signal->baseline));
    next_word(record);
    TRY(read_number(record, next_word(record), "checksum", &signal->checksum));
    next_word(record);
    signal->name = standard_spelling(text_trim(record->line));
    convert_gain(record, unit, signal);
    return STATUS_OK;
}

// Reads the file that the signals from `first` on share, and gives how many samples each has.
static Status read_samples(WfdbRecord *record, int first, double *length) {
    WfdbSignal *signals = record->signals + first;
    int group_size = 1;
    while (first + group_size < record->count &&
           strcmp(signals[group_size].file, signals->file) == 0)
        group_size++;
    const char *path = path_beside(record->arena, record->origin.file, signals->file);
    for (int i = 0; i < first + group_size; i++)
        if (i < first ? strcmp(record->signals[i].file, signals->file) == 0
                      : record->signals[i].format != signals->format)
            return REFUSE(record->report, IN_FILE(record->origin.file),
                          "the signals in %s must be listed together, and have one format", path);
    Bytes bytes;
    TRY(file_read(record->arena, path, IN_FILE(record->origin.file), LARGEST_FILE, record->report,
                  &bytes));
    *length = floor(fmax(0, (double)bytes.size - ceil(signals->offset)) * 8 /
                    (signals->format->bits * group_size));
    if (*length < fmax(record->length, 1))
        return REFUSE(
            record->report, IN_FILE(path),
            "the file holds %.0f samples of each signal, and its header says %.15g; it may "
            "be cut off",
            *length, record->length);
    for (int i = 0; i < group_size; i++) {
        signals[i].samples = (const unsigned char *)bytes.data + (size_t)signals->offset;
        signals[i].group_index = i;
        signals[i].group_size = group_size;
    }
    return STATUS_OK;
}

static int64_t decode(const WfdbFormat *format, const unsigned char *samples, size_t index) {
    int64_t bits = 0;
    if (format->bits == 12) { // two samples in three bytes, whose middle one has both high parts
        const unsigned char *three = samples + index / 2 * 3;
        bits = index % 2 ? (three[1] >> 4) << 8 | three[2] : (three[1] & 15) << 8 | three[0];
    }
    const int bytes = format->bits % 8 ? 0 : format->bits / 8;
    for (int i = 0; i < bytes; i++)
        bits = bits << 8 | samples[index * bytes + (format->high_byte_first ? i : bytes - 1 - i)];
    const int64_t half = (int64_t)1 << (format->bits - 1);
    return format->offset_binary ? bits - half : bits >= half ? bits - 2 * half : bits;
}

static void fill_column(const WfdbRecord *record, const WfdbSignal *signal, Index length,
                        double *values) {
    const int64_t missing = -((int64_t)1 << (signal->format->bits - 1));
    uint16_t sum = 0;
    for (Index i = 0; i < length; i++) {
        const int64_t sample = decode(signal->format, signal->samples,
                                      (size_t)i * signal->group_size + signal->group_index);
        sum += (uint16_t)sample;
        values[i] = sample == missing ? NAN : ((double)sample - signal->baseline) / signal->gain;
    }
    // Many writers leave the checksum at 0.
    if (record->length > 0 && signal->checksum != 0 &&
        fabs(fmod(signal->checksum - sum, 65536)) > 0)
        report_warning(record->report, IN_FILE(record->origin.file),
                       "the samples in %s do not match their checksums; the file may be damaged",
                       signal->file);
}

static Trace make_trace(const WfdbRecord *record, Index length) {
    Trace trace = trace_create(record->arena, record->origin.file, record->count, length);
    trace.row_count = length;
    for (Index i = 0; i < length; i++)
        trace.times[i] = 1000.0 * i / record->frequency;
    NameIndex seen = {.arena = record->arena};
    double *gains = NEW(record->arena, double, record->count);
    for (int column = 0; column < record->count; column++) {
        const char *name = record->signals[column].name;
        if (!name[0] || name_index_find(&seen, name) != NO_INDEX)
            name = arena_format(record->arena, "%s %d", name[0] ? name : "signal", column + 1);
        name_index_add(&seen, name, column);
        trace.names[column] = name;
        gains[column] = record->signals[column].gain;
        fill_column(record, &record->signals[column], length, trace.columns[column]);
    }
    trace_warn_of_units(record->arena, IN_FILE(trace.source), record->unknown_units,
                        record->unknown_count, record->report);
    einthoven_check(&trace, gains, record->report);
    return trace;
}

Status wfdb_read(Arena *arena, const char *header_path, double gain, Report *report, Trace *trace) {
    WfdbRecord record = {.arena = arena,
                         .report = report,
                         .origin = IN_FILE(header_path),
                         .frequency = 250,
                         .given_gain = gain};
    TRY(text_read(arena, header_path, NOWHERE, LARGEST_HEADER, report, &record.rest));
    TRY(read_record_line(&record));
    record.signals = NEW(arena, WfdbSignal, record.count);
    for (int i = 0; i < record.count; i++)
        TRY(read_signal_line(&record, i, &record.signals[i]));
    double length = record.length >= 1 ? record.length : INFINITY;
    for (int first = 0; first < record.count; first += record.signals[first].group_size) {
        double stored = 0;
        TRY(read_samples(&record, first, &stored));
        length = fmin(length, stored);
    }
    if (length * record.count > MOST_VALUES)
        return REFUSE(report, IN_FILE(header_path),
                      "the record has %.3g samples in all, and the limit is %d; cut out a part",
                      length * record.count, MOST_VALUES);
    *trace = make_trace(&record, (Index)length);
    return STATUS_OK;
}
