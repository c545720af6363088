// All lengths are in millimetres. The page is a heading, the grid with its rows of leads, and a
// table of amplitudes.
#include "output/paper.h"

#include "output/svg.h"

enum {
    MARGIN = 5,
    HEADING = 13,
    LARGE_SQUARE = 5,
    PULSE_ROOM = 10,
    COLUMNS = 4,
    NARROWEST_PAGE = 100
};
enum { MOST_RHYTHM_ROWS = 6, TABLE_COLUMNS = 12 };

static const double MM_PER_MS = 0.025, MM_PER_MV = 10;
static const double COLUMN_MS = 2500, ROW_MS = 10000;
static const double LARGEST_MV = 10; // larger values are clipped
static const double TABLE_ROW = 3;
static const Pen INK = {.colour = "#111", .width = 0.25};

// The part of one lead that is drawn in one column of the page.
typedef struct {
    int lead;
    double from, to; // in ms
} LeadStrip;

typedef struct {
    LeadStrip strips[COLUMNS];
    int count;
    double above, below; // the space above and below its baseline
} Row;

typedef struct {
    Arena *arena;
    FILE *stream;
    const Trace *ecg;
    Row *rows;
    int row_count;
    double column_width, width, height; // of the grid
    double padding;                     // before a trace that is narrower than its column
} Page;

static double whole_squares(double length) {
    return LARGE_SQUARE * ceil(length / LARGE_SQUARE - 1e-9);
}

static double deflection(double value) {
    return isfinite(value) ? MM_PER_MV * fmax(-LARGEST_MV, fmin(value, LARGEST_MV)) : NAN;
}

// Rows are as high as their traces need, so that large complexes never run into each other.
static void add_row(Page *page, Row row) {
    const Trace *ecg = page->ecg;
    double highest = MM_PER_MV, lowest = -LARGE_SQUARE;
    for (const LeadStrip *strip = row.strips; strip < row.strips + row.count; strip++)
        for (Index i = trace_row_at(ecg, strip->from); i <= trace_row_at(ecg, strip->to); i++) {
            highest = fmax(highest, deflection(ecg->columns[strip->lead][i]));
            lowest = fmin(lowest, deflection(ecg->columns[strip->lead][i]));
        }
    row.above = whole_squares(highest + 4.5);
    row.below = whole_squares(1 - lowest);
    page->height += row.above + row.below;
    PUSH(page->arena, page->rows, page->row_count, row);
}

// As on a recorder, the columns of a 10 s page follow each other in time. A shorter trace is drawn
// from its start in every column.
static void add_strip(const Page *page, Row *row, int lead) {
    const double start = page->ecg->times[0], end = trace_end(page->ecg);
    const double from = start + (end - start >= 0.99 * ROW_MS ? row->count * COLUMN_MS : 0);
    row->strips[row->count++] = (LeadStrip){lead, from, fmin(from + COLUMN_MS, end)};
}

static void add_lead_rows(Page *page) {
    enum { STANDARD_ROWS = STANDARD_LEADS / COLUMNS };
    int standard[STANDARD_LEADS];
    bool *drawn = NEW(page->arena, bool, page->ecg->column_count);
    const bool has_standard = trace_find_standard(page->ecg, standard);
    for (int first = 0; has_standard && first < STANDARD_ROWS; first++) {
        Row row = {0};
        for (int lead = first; lead < STANDARD_LEADS; lead += STANDARD_ROWS) {
            add_strip(page, &row, standard[lead]);
            drawn[standard[lead]] = true;
        }
        add_row(page, row);
    }
    for (int lead = 0; lead < page->ecg->column_count;) {
        Row row = {0};
        for (; row.count < COLUMNS && lead < page->ecg->column_count; lead++)
            if (!drawn[lead])
                add_strip(page, &row, lead);
        if (row.count)
            add_row(page, row);
    }
}

static void add_rhythm_rows(Page *page) {
    const int two = trace_find(page->ecg, "II"), lead = two == NO_INDEX ? 0 : two;
    const double start = page->ecg->times[0], end = trace_end(page->ecg);
    for (int i = 0; i < MOST_RHYTHM_ROWS && start + (i + 0.02) * ROW_MS < end; i++) {
        const double from = start + i * ROW_MS;
        add_row(page, (Row){.strips = {{lead, from, fmin(from + ROW_MS, end)}}, .count = 1});
    }
}

static void lay_out(Page *page) {
    const double duration = trace_end(page->ecg) - page->ecg->times[0];
    const int leads = page->ecg->column_count, columns = leads < COLUMNS ? leads : COLUMNS;
    add_lead_rows(page);
    if (duration > COLUMN_MS) {
        add_rhythm_rows(page);
        page->column_width = COLUMN_MS * MM_PER_MS;
        page->width = PULSE_ROOM + COLUMNS * page->column_width;
        return;
    }
    page->padding = LARGE_SQUARE;
    page->column_width =
        whole_squares(fmax(duration * MM_PER_MS + LARGE_SQUARE, (double)NARROWEST_PAGE / columns));
    page->width = PULSE_ROOM + columns * page->column_width + LARGE_SQUARE;
}

static void draw_grid(const Page *page) {
    const int width = (int)page->width, height = (int)page->height;
    fprintf(page->stream, "<rect width=\"%d\" height=\"%d\" fill=\"#fffafa\"/>\n", width, height);
    for (int step = 1; step <= LARGE_SQUARE; step += LARGE_SQUARE - 1) {
        fprintf(page->stream, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%g\" d=\"",
                step == 1 ? "#f6c9c9" : "#ea9797", step == 1 ? 0.07 : 0.15);
        for (int x = 0; x <= width; x += step)
            fprintf(page->stream, "M%d 0V%d", x, height);
        for (int y = 0; y <= height; y += step)
            fprintf(page->stream, "M0 %dH%d", y, width);
        fputs("\"/>\n", page->stream);
    }
}

// The calibration pulse: 1 mV for 200 ms.
static void draw_pulse(const Page *page, double baseline) {
    const double x[] = {1, 2.5, 2.5, 7.5, 7.5, 9}, mv[] = {0, 0, 1, 1, 0, 0};
    Polyline line = polyline_begin(page->stream, INK);
    line.resolution = 0;
    for (int i = 0; i < LENGTH(x); i++)
        polyline_add(&line, x[i], baseline - deflection(mv[i]));
    polyline_end(&line);
}

// Shrinks the font until the text fits.
static void draw_fitted(const Page *page, double x, double y, double room, Font font,
                        const char *text) {
    font.size *= fmin(1, room / fmax(svg_text_width(font, text), 1));
    svg_text(page->stream, x, y, font, text);
}

static void draw_row(const Page *page, const Row *row, double top) {
    const Trace *ecg = page->ecg;
    const double baseline = top + row->above;
    draw_pulse(page, baseline);
    for (int s = 0; s < row->count; s++) {
        const LeadStrip *strip = &row->strips[s];
        const double left = PULSE_ROOM + s * page->column_width + page->padding;
        if (s > 0 && page->padding == 0)
            svg_line(page->stream, INK, left, baseline - 3, left, baseline + 3);
        const char *name = ecg->names[strip->lead];
        if (s == 0 && strip->from > ecg->times[0])
            name = arena_format(page->arena, "%s, from %g s", name, strip->from / 1000);
        draw_fitted(page, left + 0.6, top + 3.6, page->column_width - LARGE_SQUARE,
                    (Font){.size = page->padding > 0 ? 2.8 : 3.4, .bold = true}, name);
        Polyline line = polyline_begin(page->stream, INK);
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

static void draw_table(const Page *page, const EcgMeasures *measures, double top) {
    const double column_width = fmin(12, (page->width - LARGE_SQUARE) / TABLE_COLUMNS);
    const Font label = {.size = 2.1, .faint = true}, number = {.size = 2.1, .anchor = ANCHOR_END};
    const Font name = {.size = 2.1, .anchor = ANCHOR_END, .bold = true};
    for (int lead = 0; lead < measures->lead_count; lead++) {
        const int block = lead / TABLE_COLUMNS, column = lead % TABLE_COLUMNS;
        const double x = LARGE_SQUARE + (column + 1) * column_width,
                     y = top + block * (WAVE_COUNT + 1.5) * TABLE_ROW;
        draw_fitted(page, x, y, column_width - 0.5, name, measures->leads[lead].name);
        if (column == 0)
            svg_text(page->stream, 0, y, label, "mV");
        for (Wave wave = 0; wave < WAVE_COUNT; wave++) {
            const double value = round(100 * measures->leads[lead].waves[wave]) / 100;
            const double line = y + (wave + 1) * TABLE_ROW;
            if (column == 0)
                svg_text(page->stream, 0, line, label, wave_names[wave].label);
            draw_fitted(page, x, line, column_width, number,
                        isfinite(value) ? arena_format(page->arena, "%.2f", value == 0 ? 0 : value)
                                        : "–");
        }
    }
}

static void draw_heading(const Page *page, const char *title, const EcgMeasures *measures) {
    const Font small = {.size = 2.4, .anchor = ANCHOR_END, .faint = true};
    draw_fitted(page, 0, -6.5, page->width - 32, (Font){.size = 3.6, .bold = true}, title);
    svg_text(page->stream, page->width, -6.5, small, "25 mm/s, 10 mm/mV");
    draw_fitted(page, 0, -2.2, page->width, (Font){.size = 2.8},
                ecg_headline(page->arena, measures));
}

void paper_write(Arena *arena, FILE *stream, const char *title, const Trace *ecg,
                 const EcgMeasures *measures) {
    Page page = {.arena = arena_create(arena), .stream = stream, .ecg = ecg};
    lay_out(&page);
    svg_begin(stream, page.width + 2 * MARGIN,
              HEADING + page.height + table_height(measures) + MARGIN, "mm", title);
    fprintf(stream, "<g transform=\"translate(%d %d)\">\n", MARGIN, HEADING);
    draw_heading(&page, title, measures);
    draw_grid(&page);
    double top = 0;
    for (const Row *row = page.rows; row < page.rows + page.row_count; row++) {
        draw_row(&page, row, top);
        top += row->above + row->below;
    }
    if (table_height(measures) > 0)
        draw_table(&page, measures, top + MARGIN);
    fputs("</g>\n", stream);
    svg_end(stream);
    arena_destroy(page.arena);
}
