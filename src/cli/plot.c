// ecgsim plot A.csv B.csv ...
#include "base/text.h"
#include "cli/trace_input.h"
#include "output/atomic_file.h"
#include "output/overlay.h"
#include "output/paper.h"

#include <limits.h>
#include <string.h>

// Every run calls its ECG ecg.csv, so the folder gives the label: "lbbb" for lbbb.out/ecg.csv.
static const char *short_name(Arena *arena, const char *path) {
    const char *stem = path_stem(arena, path), *slash = strrchr(path, '/');
    if (!slash || (strcmp(stem, "ecg") != 0 && strcmp(stem, "probes") != 0))
        return stem;
    const char *folder = arena_format(arena, "%.*s", (int)(slash - path), path);
    if (strcmp(path_extension(folder), "out") == 0)
        return path_stem(arena, folder);
    slash = strrchr(folder, '/');
    const char *name = slash ? slash + 1 : folder;
    return name[strspn(name, ".")] ? name : stem;
}

static Status choose_labels(const CommandInvocation *call, const Trace *traces,
                            const char **labels) {
    int given = 0;
    for (int i = 0; i < call->option_count; i++) {
        if (strcmp(call->options[i].name, "--label") != 0)
            continue;
        if (given == call->operand_count)
            return REFUSE(call->report, NOWHERE,
                          "there are more labels than files; give one --label for each file");
        labels[given++] = call->options[i].value;
    }
    for (int i = 0; i < call->operand_count; i++) {
        if (i >= given)
            labels[i] = short_name(call->arena, traces[i].source);
        // Curves of one name would share a colour.
        for (int j = 0; j < i; j++)
            if (strcmp(labels[i], labels[j]) == 0)
                labels[i] = arena_format(call->arena, "%s (%d)", labels[i], i + 1);
    }
    return STATUS_OK;
}

static void draw(const CommandInvocation *call, FILE *stream, const Trace *traces,
                 const char **labels) {
    const char *title = option_text(call, "--title");
    if (!option_given(call, "--paper")) {
        overlay_write(call->arena, stream, traces, labels, call->operand_count, title);
        return;
    }
    const EcgMeasures measures = ecg_measure(call->arena, traces);
    ecg_explain_empty(&measures, call->report);
    paper_write(call->arena, stream, title ? title : labels[0], traces, &measures);
    const char *headline = ecg_headline(call->arena, &measures);
    if (headline[0])
        report_note(call->report, "%s", headline);
}

static Status plot(const CommandInvocation *call) {
    const char *path = option_given(call, "--output") ? option_text(call, "--output") : "plot.svg";
    if (!text_same(path_extension(path), "svg"))
        return REFUSE(call->report, IN_FILE(path),
                      "plots are SVG; give --output a name that ends in .svg");
    if (option_given(call, "--paper") && call->operand_count > 1)
        return REFUSE(call->report, NOWHERE,
                      "--paper draws one ECG; leave it out to overlay several");
    Trace *traces = NULL;
    const char **labels = NEW(call->arena, const char *, call->operand_count);
    AtomicFile *draft = NULL;
    TRY(trace_input_read(call, &traces));
    TRY(choose_labels(call, traces, labels));
    TRY(atomic_file_open(call->arena, path, call->report, &draft));
    draw(call, draft->stream, traces, labels);
    TRY(atomic_file_commit(draft, call->report));
    report_note(call->report, "wrote %s", path);
    return STATUS_OK;
}

static const Option options[] = {
    {"--output", "FILE.svg",
     "Write the picture to this file, and replace it if it exists. The default is plot.svg."},
    {"--leads", "LIST", "Use only these leads, such as I,aVF,V1."},
    {"--from", "TIME", "Use only the samples from this time on. A bare number is in ms."},
    {"--to", "TIME", "Use only the samples up to this time."},
    {"--gain", "[FILE=]N",
     "Set the counts per mV of the WFDB records, or of the one named, where the header has wrong "
     "gains."},
    {"--label", "TEXT",
     "Name an ECG in the legend. Give this option once for each file, in order."},
    {"--title", "TEXT", "Put this title above the picture."},
    {"--paper", NULL, "Draw one ECG on clinical paper, with its measurements."},
    {"--quiet", NULL, "Print only warnings and errors."},
    {0},
};

const Command command_plot = {
    .name = "plot",
    .operands = "A.csv [B.csv ...]",
    .min_operands = 1,
    .max_operands = INT_MAX,
    .summary = "Draw several ECGs together, or one on clinical paper.",
    .description =
        "Draws any number of ECGs over each other, with a panel for each lead and a legend. Each "
        "ECG may be a CSV file (including probes.csv), a WFDB record or an output folder.",
    .options = options,
    .run = plot,
};
