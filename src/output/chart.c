#include "output/chart.h"

#include "output/scale.h"
#include "output/svg.h"

#include <string.h>

// In pixels. The margins lie round the frame of each panel.
enum { MARGIN_LEFT = 72, MARGIN_RIGHT = 18, MARGIN_TOP = 28, MARGIN_BOTTOM = 48 };
enum { TITLE_HEIGHT = 34, LEGEND_ROW = 20, LEGEND_SAMPLE = 26 };

static const Font LEGEND_FONT = {.size = 13};

typedef struct {
    FILE *stream;
    const Curve **entries; // of the legend: the first curve of each name
    int entry_count;
} Canvas;

typedef struct {
    AxisScale x, y;
} PanelFrame;

static int find_entry(const Canvas *canvas, const char *name) {
    for (int i = 0; name && i < canvas->entry_count; i++)
        if (strcmp(canvas->entries[i]->name, name) == 0)
            return i;
    return NO_INDEX;
}

static void collect_entries(Arena *arena, const Chart *chart, Canvas *canvas) {
    int curves = 0;
    for (int p = 0; p < chart->panel_count; p++)
        curves += chart->panels[p].curve_count;
    canvas->entries = NEW(arena, const Curve *, curves);
    for (int p = 0; p < chart->panel_count; p++)
        for (int c = 0; c < chart->panels[p].curve_count; c++) {
            const Curve *curve = &chart->panels[p].curves[c];
            if (curve->name && find_entry(canvas, curve->name) == NO_INDEX)
                canvas->entries[canvas->entry_count++] = curve;
        }
}

static Pen curve_pen(const Curve *curve, int style) {
    return (Pen){svg_colour(style), 1.6, curve->dashed != (style / SVG_COLOURS % 2)};
}

// Markers are hollow and differ in shape, so that curves which coincide can all be seen.
static void draw_marker(FILE *stream, int style, double x, double y) {
    static const char *const shapes[] = {"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
                                         "m-3.5-3.5h7v7h-7z",
                                         "m0-5l4.5 8h-9z",
                                         "m0-5l5 5l-5 5l-5-5z",
                                         "m0 5l4.5-8h-9z",
                                         "m-4-4l8 8m0-8l-8 8"};
    fprintf(stream, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"1.4\" d=\"M%.2f %.2f%s\"/>\n",
            svg_colour(style), x, y, shapes[style % LENGTH(shapes)]);
}

// Returns the legend's height. With no stream, only measures it.
static double draw_legend(const Canvas *canvas, FILE *stream, double top, double width) {
    double x = MARGIN_LEFT, y = top + LEGEND_ROW * 0.7;
    for (int i = 0; i < canvas->entry_count; i++) {
        const Curve *curve = canvas->entries[i];
        const double length = LEGEND_SAMPLE + 6 + svg_text_width(LEGEND_FONT, curve->name);
        if (x > MARGIN_LEFT && x + length > width - MARGIN_RIGHT) {
            x = MARGIN_LEFT;
            y += LEGEND_ROW;
        }
        if (stream) {
            svg_line(stream, curve_pen(curve, i), x, y, x + LEGEND_SAMPLE, y);
            if (curve->markers)
                draw_marker(stream, i, x + LEGEND_SAMPLE / 2.0, y);
            svg_text(stream, x + LEGEND_SAMPLE + 6, y + 4.5, LEGEND_FONT, curve->name);
        }
        x += length + 16;
    }
    return canvas->entry_count ? y + LEGEND_ROW * 0.3 - top : 0;
}

static bool is_fixed(const ChartAxis *axis) {
    return axis->low < axis->high;
}

static bool can_show(const ChartAxis *axis, double value) {
    return isfinite(value) && (!axis->logarithmic || value > 0) &&
           (!is_fixed(axis) || (value >= axis->low && value <= axis->high));
}

static void finish_scale(AxisScale *scale, const ChartAxis *axis, double margin) {
    if (is_fixed(axis)) {
        scale_include(scale, axis->low);
        scale_include(scale, axis->high);
    }
    scale_finish(scale, is_fixed(axis) ? 0 : margin);
}

static void fit_frame(const Panel *panel, PanelFrame *frame) {
    bool markers = false;
    for (int c = 0; c < panel->curve_count; c++) {
        const Curve *curve = &panel->curves[c];
        markers |= curve->markers;
        for (Index i = 0; i < curve->count; i++)
            if (can_show(&panel->x, curve->x[i]) && can_show(&panel->y, curve->y[i])) {
                scale_include(&frame->x, curve->x[i]);
                scale_include(&frame->y, curve->y[i]);
            }
    }
    finish_scale(&frame->x, &panel->x, markers ? 0.06 : 0);
    finish_scale(&frame->y, &panel->y, 0.06);
}

static void draw_axes(FILE *stream, const Panel *panel, const PanelFrame *frame) {
    const Pen grid = {.colour = "#e4e4e4", .width = 1};
    const double left = frame->x.from, right = frame->x.to, bottom = frame->y.from,
                 top = frame->y.to;
    for (int i = 0; i < frame->x.tick_count; i++) {
        const double x = scale_position(&frame->x, frame->x.ticks[i].value);
        svg_line(stream, grid, x, top, x, bottom);
        svg_text(stream, x, bottom + 16, (Font){.size = 11, .anchor = ANCHOR_MIDDLE, .faint = true},
                 frame->x.ticks[i].label);
    }
    for (int i = 0; i < frame->y.tick_count; i++) {
        const double y = scale_position(&frame->y, frame->y.ticks[i].value);
        svg_line(stream, grid, left, y, right, y);
        svg_text(stream, left - 6, y + 4, (Font){.size = 11, .anchor = ANCHOR_END, .faint = true},
                 frame->y.ticks[i].label);
    }
    fprintf(stream, "<path fill=\"none\" stroke=\"#888\" d=\"M%g %gH%gV%gH%gz\"/>\n", left, top,
            right, bottom, left);
    svg_text(stream, (left + right) / 2, bottom + 35, (Font){.size = 13, .anchor = ANCHOR_MIDDLE},
             panel->x.label);
    svg_text(stream, left - 52, (top + bottom) / 2,
             (Font){.size = 13, .anchor = ANCHOR_MIDDLE, .upwards = true}, panel->y.label);
    svg_text(stream, left, top - 8, (Font){.size = 13, .bold = true}, panel->title);
}

// The lines of reference slopes start near the bottom right, which convergence curves leave empty.
static void draw_slopes(FILE *stream, const Panel *panel, const PanelFrame *frame) {
    const double width = frame->x.to - frame->x.from, height = frame->y.from - frame->y.to;
    const double aspect =
        (height / (frame->y.high - frame->y.low)) / (width / (frame->x.high - frame->x.low));
    const double x = frame->x.from + 0.58 * width;
    for (int i = 0; i < panel->slope_count; i++) {
        const double rise = panel->slopes[i] * aspect;
        const double run = fmin(0.24 * width, 0.4 * height / fabs(rise));
        const double y = frame->y.from - (rise < 0 ? 0.94 : 0.06) * height;
        char label[32];
        snprintf(label, sizeof label, "slope %g", panel->slopes[i]);
        svg_line(stream, (Pen){"#777", 1, true}, x, y, x + run, y - rise * run);
        svg_text(stream, x + run + 4, y - rise * run + 3, (Font){.size = 11, .faint = true}, label);
    }
}

static void draw_curve(FILE *stream, const PanelFrame *frame, const Curve *curve, int style) {
    Polyline line = polyline_begin(stream, curve_pen(curve, style));
    for (Index i = 0; i < curve->count; i++)
        polyline_add(&line, scale_position(&frame->x, curve->x[i]),
                     scale_position(&frame->y, curve->y[i]));
    polyline_end(&line);
    for (Index i = 0; (curve->markers || curve->count == 1) && i < curve->count; i++) {
        const double x = scale_position(&frame->x, curve->x[i]);
        const double y = scale_position(&frame->y, curve->y[i]);
        if (isfinite(x) && isfinite(y))
            draw_marker(stream, style, x, y);
    }
}

static void draw_panel(const Canvas *canvas, const Panel *panel, int number, PanelFrame *frame) {
    FILE *stream = canvas->stream;
    fit_frame(panel, frame);
    draw_axes(stream, panel, frame);
    if (panel->x.logarithmic && panel->y.logarithmic)
        draw_slopes(stream, panel, frame);
    fprintf(stream,
            "<clipPath id=\"panel%d\"><path d=\"M%g %gH%gV%gH%gz\"/></clipPath>\n"
            "<g clip-path=\"url(#panel%d)\">\n",
            number, frame->x.from, frame->y.to, frame->x.to, frame->y.from, frame->x.from, number);
    for (int c = 0; c < panel->curve_count; c++) {
        const int entry = find_entry(canvas, panel->curves[c].name);
        draw_curve(stream, frame, &panel->curves[c],
                   entry == NO_INDEX ? canvas->entry_count + c : entry);
    }
    fputs("</g>\n", stream);
}

static int choose_columns(const Chart *chart) {
    const int count = chart->panel_count;
    if (chart->columns > 0)
        return chart->columns;
    return count <= 1 ? 1 : count == 2 || count == 4 ? 2 : count <= 9 ? 3 : 4;
}

void chart_write(Arena *arena, FILE *stream, const Chart *chart) {
    Canvas canvas = {.stream = stream};
    collect_entries(arena, chart, &canvas);
    const int columns = choose_columns(chart), rows = (chart->panel_count + columns - 1) / columns;
    const double width = columns == 1 ? 720 : columns == 2 ? 480 : columns == 3 ? 400 : 330;
    const double height = rows == 1 ? (columns == 1 ? 440 : 360) : rows == 2 ? 320 : 240;
    const double legend_top = chart->title ? TITLE_HEIGHT : 4;
    const double top = legend_top + draw_legend(&canvas, NULL, legend_top, columns * width);
    svg_begin(stream, columns * width, top + rows * height, "px", chart->title);
    svg_text(stream, MARGIN_LEFT, 24, (Font){.size = 16, .bold = true}, chart->title);
    draw_legend(&canvas, stream, legend_top, columns * width);
    for (int p = 0; p < chart->panel_count; p++) {
        const Panel *panel = &chart->panels[p];
        const int row = p / columns;
        const double x = p % columns * width, y = top + row * height;
        PanelFrame frame = {
            scale_create(panel->x.logarithmic, x + MARGIN_LEFT, x + width - MARGIN_RIGHT),
            scale_create(panel->y.logarithmic, y + height - MARGIN_BOTTOM, y + MARGIN_TOP)};
        draw_panel(&canvas, panel, p, &frame);
    }
    svg_end(stream);
    arena_release(canvas.entries);
}
