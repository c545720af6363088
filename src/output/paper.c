// All lengths are in millimetres. The page is a heading, the grid with its rows of leads, and a
// table of amplitudes.
#include "output/paper.h"

#include "output/svg.h"

enum { MARGIN = 5, HEADING = 13, BOX = 5, PULSE_ROOM = 10, COLUMNS = 4, NARROWEST_PAGE = 100 };
enum { MOST_RHYTHM_ROWS = 6, TABLE_COLUMNS = 12 };

static const double MM_PER_MS = 0.025, MM_PER_MV = 10;
static const double COLUMN_MS = 2500, ROW_MS = 10000;
static const double LARGEST_MV = 10; // the pen stops here
static const double TABLE_ROW = 3;
static const Pen INK = {.colour = "#111", .width = 0.25};

// A stretch of one lead.
typedef struct {
    int lead;
    double from, to; // in ms
} Strip;

typedef struct {
    Strip strips[COLUMNS];
    int count;
    double above, below; // the room round its baseline
} Row;

typedef struct {
    Arena *arena;
    FILE *stream;
    const Trace *ecg;
    Row *rows;
    int row_count;
    double column_width, width, height; // of the grid
    double padding;                     // before a trace that is narrower than its column
} Sheet;

static double whole_boxes(double length) {
    return BOX * ceil(length / BOX - 1e-9);
}

static double deflection(double value) {
    return isfinite(value) ? MM_PER_MV * fmax(-LARGEST_MV, fmin(value, LARGEST_MV)) : NAN;
}

// Rows are as high as their traces need, so that large complexes never run into each other.
static void add_row(Sheet *sheet, Row row) {
    const Trace *ecg = sheet->ecg;
    double highest = MM_PER_MV, lowest = -BOX;
    for (const Strip *strip = row.strips; strip < row.strips + row.count; strip++)
        for (Index i = trace_row_at(ecg, strip->from); i <= trace_row_at(ecg, strip->to); i++) {
            highest = fmax(highest, deflection(ecg->columns[strip->lead][i]));
            lowest = fmin(lowest, deflection(ecg->columns[strip->lead][i]));
        }
    row.above = whole_boxes(highest + 4.5);
    row.below = whole_boxes(1 - lowest);
    sheet->height += row.above + row.below;
    PUSH(sheet->arena, sheet->rows, sheet->row_count, row);
}

// As on a recorder, the columns of a full page follow each other in time. A shorter trace starts
// afresh in each.
static void add_strip(const Sheet *sheet, Row *row, int lead) {
    const double start = sheet->ecg->times[0], end = trace_end(sheet->ecg);
    const double from = start + (end - start >= 0.99 * ROW_MS ? row->count * COLUMN_MS : 0);
    row->strips[row->count++] = (Strip){lead, from, fmin(from + COLUMN_MS, end)};
}

static void add_lead_rows(Sheet *sheet) {
    enum { STANDARD_ROWS = STANDARD_LEADS / COLUMNS };
    int standard[STANDARD_LEADS];
    bool *drawn = NEW(sheet->arena, bool, sheet->ecg->column_count);
    const bool has_standard = trace_find_standard(sheet->ecg, standard);
    for (int first = 0; has_standard && first < STANDARD_ROWS; first++) {
        Row row = {0};
        for (int lead = first; lead < STANDARD_LEADS; lead += STANDARD_ROWS) {
            add_strip(sheet, &row, standard[lead]);
            drawn[standard[lead]] = true;
        }
        add_row(sheet, row);
    }
    for (int lead = 0; lead < sheet->ecg->column_count;) {
        Row row = {0};
        for (; row.count < COLUMNS && lead < sheet->ecg->column_count; lead++)
            if (!drawn[lead])
                add_strip(sheet, &row, lead);
        if (row.count)
            add_row(sheet, row);
    }
}

static void add_rhythm_rows(Sheet *sheet) {
    const int two = trace_find(sheet->ecg, "II"), lead = two == NO_INDEX ? 0 : two;
    const double start = sheet->ecg->times[0], end = trace_end(sheet->ecg);
    for (int i = 0; i < MOST_RHYTHM_ROWS && start + (i + 0.02) * ROW_MS < end; i++) {
        const double from = start + i * ROW_MS;
        add_row(sheet, (Row){.strips = {{lead, from, fmin(from + ROW_MS, end)}}, .count = 1});
    }
}

static void lay_out(Sheet *sheet) {
    const double duration = trace_end(sheet->ecg) - sheet->ecg->times[0];
    const int leads = sheet->ecg->column_count, columns = leads < COLUMNS ? leads : COLUMNS;
    add_lead_rows(sheet);
    if (duration > COLUMN_MS) {
        add_rhythm_rows(sheet);
        sheet->column_width = COLUMN_MS * MM_PER_MS;
        sheet->width = PULSE_ROOM + COLUMNS * sheet->column_width;
        return;
    }
    sheet->padding = BOX;
    sheet->column_width =
        whole_boxes(fmax(duration * MM_PER_MS + BOX, (double)NARROWEST_PAGE / columns));
    sheet->width = PULSE_ROOM + columns * sheet->column_width + BOX;
}

static void draw_grid(const Sheet *sheet) {
    const int width = (int)sheet->width, height = (int)sheet->height;
    fprintf(sheet->stream, "<rect width=\"%d\" height=\"%d\" fill=\"#fffafa\"/>\n", width, height);
    for (int step = 1; step <= BOX; step += BOX - 1) {
        fprintf(sheet->stream, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%g\" d=\"",
                step == 1 ? "#f6c9c9" : "#ea9797", step == 1 ? 0.07 : 0.15);
        for (int x = 0; x <= width; x += step)
            fprintf(sheet->stream, "M%d 0V%d", x, height);
        for (int y = 0; y <= height; y += step)
            fprintf(sheet->stream, "M0 %dH%d", y, width);
        fputs("\"/>\n", sheet->stream);
    }
}

// 1 mV for 200 ms.
static void draw_pulse(const Sheet *sheet, double baseline) {
    const double x[] = {1, 2.5, 2.5, 7.5, 7.5, 9}, mv[] = {0, 0, 1, 1, 0, 0};
    Polyline line = polyline_begin(sheet->stream, INK);
    line.sliver = 0;
    for (int i = 0; i < LENGTH(x); i++)
        polyline_add(&line, x[i], baseline - deflection(mv[i]));
    polyline_end(&line);
}

// Shrinks the font until the text fits.
static void draw_fitted(const Sheet *sheet, double x, double y, double room, Font font,
                        const char *text) {
    font.size *= fmin(1, room / fmax(svg_text_width(font, text), 1));
    svg_text(sheet->stream, x, y, font, text);
}

static void draw_row(const Sheet *sheet, const Row *row, double top) {
    const Trace *ecg = sheet->ecg;
    const double baseline = top + row->above;
    draw_pulse(sheet, baseline);
    for (int s = 0; s < row->count; s++) {
        const Strip *strip = &row->strips[s];
        const double left = PULSE_ROOM + s * sheet->column_width + sheet->padding;
        if (s > 0 && sheet->padding == 0)
            svg_line(sheet->stream, INK, left, baseline - 3, left, baseline + 3);
        const char *name = ecg->names[strip->lead];
        if (s == 0 && strip->from > ecg->times[0])
            name = arena_format(sheet->arena, "%s, from %g s", name, strip->from / 1000);
        draw_fitted(sheet, left + 0.6, top + 3.6, sheet->column_width - BOX,
                    (Font){.size = sheet->padding > 0 ? 2.8 : 3.4, .bold = true}, name);
        Polyline line = polyline_begin(sheet->stream, INK);
        for (Index i = trace_row_at(ecg, strip->from); i <= trace_row_at(ecg, strip->to); i++)
            polyline_add(&line, left + MM_PER_MS * (ecg->times[i] - strip->from),
                         baseline - deflection(ecg->columns[strip->lead][i]));
        polyline_end(&line);
    }
}

static double table_height(const EcgMeasures *measures) {
    const int blocks = (measures->lead_count + TABLE_COLUMNS - 1) / TABLE_COLUMNS;
    return isfinite(measures->values[MEASURE_QRS]) ? blocks * (WAVE_COUNT + 1.5) * TABLE_ROW : 0;
}

static void draw_table(const Sheet *sheet, const EcgMeasures *measures, double top) {
    const double element = fmin(12, (sheet->width - BOX) / TABLE_COLUMNS);
    const Font label = {.size = 2.1, .faint = true}, figure = {.size = 2.1, .anchor = ANCHOR_END};
    const Font name = {.size = 2.1, .anchor = ANCHOR_END, .bold = true};
    for (int lead = 0; lead < measures->lead_count; lead++) {
        const int block = lead / TABLE_COLUMNS, column = lead % TABLE_COLUMNS;
        const double x = BOX + (column + 1) * element,
                     y = top + block * (WAVE_COUNT + 1.5) * TABLE_ROW;
        draw_fitted(sheet, x, y, element - 0.5, name, measures->leads[lead].name);
        if (column == 0)
            svg_text(sheet->stream, 0, y, label, "mV");
        for (Wave wave = 0; wave < WAVE_COUNT; wave++) {
            const double value = round(100 * measures->leads[lead].waves[wave]) / 100;
            const double line = y + (wave + 1) * TABLE_ROW;
            if (column == 0)
                svg_text(sheet->stream, 0, line, label, wave_names[wave].label);
            draw_fitted(sheet, x, line, element, figure,
                        isfinite(value) ? arena_format(sheet->arena, "%.2f", value == 0 ? 0 : value)
                                        : "–");
        }
    }
}

static void draw_heading(const Sheet *sheet, const char *title, const EcgMeasures *measures) {
    const Font small = {.size = 2.4, .anchor = ANCHOR_END, .faint = true};
    draw_fitted(sheet, 0, -6.5, sheet->width - 32, (Font){.size = 3.6, .bold = true}, title);
    svg_text(sheet->stream, sheet->width, -6.5, small, "25 mm/s, 10 mm/mV");
    draw_fitted(sheet, 0, -2.2, sheet->width, (Font){.size = 2.8},
                ecg_headline(sheet->arena, measures));
}

void paper_write(Arena *arena, FILE *stream, const char *title, const Trace *ecg,
                 const EcgMeasures *measures) {
    Sheet sheet = {.arena = arena_create(arena), .stream = stream, .ecg = ecg};
    lay_out(&sheet);
    svg_begin(stream, sheet.width + 2 * MARGIN,
              HEADING + sheet.height + table_height(measures) + MARGIN, "mm", title);
    fprintf(stream, "<g transform=\"translate(%d %d)\">\n", MARGIN, HEADING);
    draw_heading(&sheet, title, measures);
    draw_grid(&sheet);
    double top = 0;
    for (const Row *row = sheet.rows; row < sheet.rows + sheet.row_count; row++) {
        draw_row(&sheet, row, top);
        top += row->above + row->below;
    }
    if (table_height(measures) > 0)
        draw_table(&sheet, measures, top + MARGIN);
    fputs("</g>\n", stream);
    svg_end(stream);
    arena_destroy(sheet.arena);
}
