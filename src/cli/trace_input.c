#include "cli/trace_input.h"

#include "base/name_index.h"
#include "base/text.h"
#include "ecg/trace_read.h"

#include <string.h>

// Keeps the leads of the list, in its order.
static Status keep_leads(const CommandInvocation *call, const char *list, Trace *trace) {
    Trace kept = trace_create(call->arena, trace->source, trace->column_count, 0);
    kept.column_count = 0;
    const NameIndex columns = name_index_create(call->arena, trace->names, trace->column_count);
    bool *taken = NEW(call->arena, bool, trace->column_count);
    char *rest = NULL;
    for (char *word = strtok_r(arena_format(call->arena, "%s", list), ",", &rest); word;
         word = strtok_r(NULL, ",", &rest)) {
        const char *name = text_trim(word);
        const int column = name_index_find(&columns, name);
        if (column == NO_INDEX)
            return REFUSE(call->report, IN_FILE(trace->source), "there is no lead '%s'; %s", name,
                          text_suggest(call->arena, name, trace->names, trace->column_count));
        if (taken[column])
            continue;
        taken[column] = true;
        kept.names[kept.column_count] = trace->names[column];
        kept.columns[kept.column_count++] = trace->columns[column];
    }
    if (kept.column_count == 0)
        return REFUSE(call->report, NOWHERE, "--leads names no lead; give a list such as I,aVF,V1");
    kept.times = trace->times;
    kept.row_count = trace->row_count;
    *trace = kept;
    return STATUS_OK;
}

// Applies one --gain: "1000" to every WFDB record, or "FILE=1000" to that one.
static Status apply_gain(const CommandInvocation *call, const char *text, double *gains) {
    const char *equals = strrchr(text, '=');
    const char *file =
        equals ? arena_format(call->arena, "%.*s", (int)(equals - text), text) : NULL;
    double gain = 0;
    if (!text_to_number(equals ? equals + 1 : text, &gain) || gain < 1e-12)
        return REFUSE(call->report, NOWHERE,
                      "--gain: '%s' is no gain; give the counts per mV, as in --gain 1000", text);
    bool applied = false;
    for (int i = 0; i < call->operand_count; i++)
        if ((!file || strcmp(file, call->operands[i]) == 0) &&
            trace_is_wfdb(call->arena, call->operands[i])) {
            gains[i] = gain;
            applied = true;
        }
    if (!applied)
        return REFUSE(call->report, NOWHERE,
                      "--gain %s applies to none of the files; it is for WFDB records, named as on "
                      "the command line, while a CSV file gives its units in its header",
                      text);
    return STATUS_OK;
}

Status trace_input_read(const CommandInvocation *call, Trace **traces) {
    double from = -INFINITY, to = INFINITY;
    TRY(option_number(call, "--from", DIMENSION_TIME, RANGE_ANY, &from));
    TRY(option_number(call, "--to", DIMENSION_TIME, RANGE_ANY, &to));
    const char *leads = option_text(call, "--leads");
    double *gains = NEW(call->arena, double, call->operand_count);
    for (int i = 0; i < call->option_count; i++)
        if (strcmp(call->options[i].name, "--gain") == 0)
            TRY(apply_gain(call, call->options[i].value, gains));
    *traces = NEW(call->arena, Trace, call->operand_count);
    for (int i = 0; i < call->operand_count; i++) {
        Trace whole;
        TRY(trace_read(call->arena, call->operands[i], gains[i], call->report, &whole));
        if (leads)
            TRY(keep_leads(call, leads, &whole));
        (*traces)[i] = trace_between(call->arena, &whole, from, to);
        if ((*traces)[i].row_count == 0)
            return REFUSE(call->report, IN_FILE(whole.source),
                          "no sample lies between --from and --to; the file covers %g to %g ms",
                          whole.times[0], trace_end(&whole));
    }
    return STATUS_OK;
}
