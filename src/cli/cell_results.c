// The files that `ecgsim cell` writes.
#include "cli/cell.h"
#include "output/chart.h"
#include "output/csv.h"

const char *const cell_result_names[] = {"cell.csv",        "cell.svg",        "beats.csv",
                                         "restitution.csv", "restitution.svg", NULL};

static void write_header(Csv *csv, const char *const *names, int count) {
    for (int i = 0; i < count; i++)
        csv_text(csv, names[i]);
    csv_end_row(csv);
}

static void write_row(Csv *csv, const double *numbers, int count) {
    for (int i = 0; i < count; i++)
        csv_number(csv, numbers[i]);
    csv_end_row(csv);
}

static void write_states(Arena *arena, FILE *stream, const CellModel *model,
                         const CellRecording *recording) {
    const int count = 1 + model->state_count;
    const char **names = NEW(arena, const char *, count);
    for (int k = 0; k < count; k++)
        names[k] = k ? model->state_names[k - 1] : "vm";
    csv_write_trace(stream, &(Trace){.names = names,
                                     .times = recording->times,
                                     .columns = COPY(arena, double *, recording->values, count),
                                     .row_count = recording->sample_count,
                                     .column_count = count});
}

static void draw_last_beat(Arena *arena, FILE *stream, const CellModel *model,
                           const PacingProtocol *protocol, const CellRecording *recording) {
    const int count = 1 + model->state_count;
    const Index first = recording->last_beat_from, samples = recording->sample_count - first;
    double *times = NEW(arena, double, samples);
    for (Index i = 0; i < samples; i++)
        times[i] = recording->times[first + i] - recording->times[first];
    Curve *curves = NEW(arena, Curve, count);
    Panel *panels = NEW(arena, Panel, count);
    for (int k = 0; k < count; k++) {
        curves[k] = (Curve){.x = times, .y = recording->values[k] + first, .count = samples};
        panels[k] = (Panel){.x.label = "time (ms)",
                            .y.label = k ? model->state_names[k - 1] : "vm (mV)",
                            .curves = &curves[k],
                            .curve_count = 1};
    }
    const char *title = arena_format(arena, "%s: beat %d at a period of %g ms", model->name,
                                     protocol->beats, protocol->period);
    chart_write(arena, stream, &(Chart){title, panels, count, count > 9 ? 4 : 0});
}

static void write_beats(FILE *stream, const PacingProtocol *protocol,
                        const CellRecording *recording) {
    static const char *const names[] = {"beat",
                                        "upstroke_ms",
                                        "rest_mV",
                                        "peak_mV",
                                        "upstroke_mV_per_ms",
                                        "apd50_ms",
                                        "apd90_ms",
                                        "ionic_upstroke_mV_per_ms"};
    Csv csv = {.stream = stream};
    write_header(&csv, names, LENGTH(names));
    for (int n = 0; n < protocol->beats; n++) {
        const CellBeat *beat = &recording->beats[n];
        const double upstroke = n * protocol->period + beat->upstroke_time;
        const double row[] = {
            n + 1,       upstroke,    beat->rest,      beat->peak, beat->upstroke_rate,
            beat->apd50, beat->apd90, beat->ionic_rate};
        write_row(&csv, row, LENGTH(row));
    }
}

static Status write_restitution(const CommandInvocation *call, OutputFolder *folder,
                                const CellModel *model, const PacingProtocol *protocol,
                                const Restitution *curve) {
    Csv csv = {0};
    TRY(folder_stage(folder, "restitution.csv", call->report, &csv.stream));
    write_header(&csv, (const char *const[]){"diastolic_interval_ms", "apd90_ms"}, 2);
    for (int k = 0; k < RESTITUTION_POINTS; k++)
        write_row(&csv, (const double[]){curve->diastole[k], curve->apd90[k]}, 2);

    const Curve points = {
        .x = curve->diastole, .y = curve->apd90, .count = RESTITUTION_POINTS, .markers = true};
    const Panel panel = {.x.label = "diastolic interval (ms)",
                         .y.label = "APD90 (ms)",
                         .curves = &points,
                         .curve_count = 1};
    const char *title =
        arena_format(call->arena, "%s: restitution at %g ms", model->name, protocol->period);
    FILE *stream;
    TRY(folder_stage(folder, "restitution.svg", call->report, &stream));
    chart_write(call->arena, stream, &(Chart){.title = title, .panels = &panel, .panel_count = 1});
    return STATUS_OK;
}

Status cell_write_results(const CommandInvocation *call, OutputFolder *folder,
                          const CellModel *model, const PacingProtocol *protocol,
                          const CellRecording *recording, const Restitution *curve) {
    FILE *stream;
    TRY(folder_stage(folder, "cell.csv", call->report, &stream));
    write_states(call->arena, stream, model, recording);
    TRY(folder_stage(folder, "cell.svg", call->report, &stream));
    draw_last_beat(call->arena, stream, model, protocol, recording);
    TRY(folder_stage(folder, "beats.csv", call->report, &stream));
    write_beats(stream, protocol, recording);
    if (curve)
        TRY(write_restitution(call, folder, model, protocol, curve));
    TRY(folder_commit(folder, call->report));
    report_note(call->report, "wrote cell.csv, cell.svg, beats.csv%s to %s",
                curve ? ", restitution.csv, restitution.svg" : "", folder_path(folder));
    return STATUS_OK;
}
