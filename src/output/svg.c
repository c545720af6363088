#include "output/svg.h"

#include "output/utf8.h"

#include <string.h>

static void write_escaped(FILE *stream, const char *text) {
    while (*text) {
        const int length = utf8_length(text);
        if (length == 0)
            fputs(UTF8_REPLACEMENT, stream);
        else if (strchr("<>&", *text))
            fputs(*text == '<' ? "&lt;" : *text == '>' ? "&gt;" : "&amp;", stream);
        else
            fwrite(text, 1, length, stream);
        text += length ? length : 1;
    }
}

void svg_begin(FILE *stream, double width, double height, const char *unit, const char *title) {
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%g%s\" height=\"%g%s\" "
            "viewBox=\"0 0 %g %g\" font-family=\"Helvetica, Arial, sans-serif\" "
            "stroke-linejoin=\"round\">\n<title>",
            width, unit, height, unit, width, height);
    write_escaped(stream, title ? title : "");
    fprintf(stream, "</title>\n<rect width=\"%g\" height=\"%g\" fill=\"#fff\"/>\n", width, height);
}

void svg_end(FILE *stream) {
    fputs("</svg>\n", stream);
}

void svg_text(FILE *stream, double x, double y, Font font, const char *text) {
    if (!text)
        return;
    fprintf(stream, "<text x=\"%.2f\" y=\"%.2f\" font-size=\"%g\" fill=\"%s\"", x, y, font.size,
            font.faint ? "#666" : "#1a1a1a");
    if (font.anchor != ANCHOR_START)
        fprintf(stream, " text-anchor=\"%s\"", font.anchor == ANCHOR_END ? "end" : "middle");
    if (font.bold)
        fputs(" font-weight=\"bold\"", stream);
    if (font.upwards)
        fprintf(stream, " transform=\"rotate(-90 %.2f %.2f)\"", x, y);
    fputc('>', stream);
    write_escaped(stream, text);
    fputs("</text>\n", stream);
}

double svg_text_width(Font font, const char *text) {
    int characters = 0;
    for (const char *c = text; c && *c; c++)
        characters += (*c & 0xc0) != 0x80;
    return characters * font.size * (font.bold ? 0.64 : 0.58);
}

static void open_path(FILE *stream, Pen pen) {
    fprintf(stream, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%g\"", pen.colour, pen.width);
    if (pen.dashed)
        fprintf(stream, " stroke-dasharray=\"%g %g\"", 4 * pen.width, 2.5 * pen.width);
    fputs(" d=\"", stream);
}

void svg_line(FILE *stream, Pen pen, double x1, double y1, double x2, double y2) {
    open_path(stream, pen);
    fprintf(stream, "M%.2f %.2fL%.2f %.2f\"/>\n", x1, y1, x2, y2);
}

const char *svg_colour(int index) {
    static const char *const colours[SVG_COLOURS] = {"#0072b2", "#d55e00", "#009e73", "#1a1a1a",
                                                     "#cc79a7", "#e69f00", "#56b4e9", "#8c6d31"};
    return colours[index % SVG_COLOURS];
}

Polyline polyline_begin(FILE *stream, Pen pen) {
    open_path(stream, pen);
    return (Polyline){.stream = stream, .resolution = pen.width / 8};
}

static void write_point(const Polyline *line, char command, double x, double y) {
    const double far = 1e6; // viewers mishandle larger numbers
    fprintf(line->stream, "%c%.2f %.2f", command, fmax(-far, fmin(x, far)),
            fmax(-far, fmin(y, far)));
}

static void flush_bin(Polyline *line) {
    if (!line->bin_open)
        return;
    if (line->low < line->last_y)
        write_point(line, 'L', line->last_x, line->low);
    if (line->high > line->last_y)
        write_point(line, 'L', line->last_x, line->high);
    write_point(line, 'L', line->last_x, line->last_y);
    line->bin_open = false;
}

void polyline_add(Polyline *line, double x, double y) {
    const bool finite = isfinite(x) && isfinite(y);
    if (finite && line->pen_down && fabs(x - line->x) < line->resolution) {
        line->low = line->bin_open ? fmin(line->low, y) : y;
        line->high = line->bin_open ? fmax(line->high, y) : y;
        line->last_x = x;
        line->last_y = y;
        line->bin_open = true;
        return;
    }
    flush_bin(line);
    if (finite)
        write_point(line, line->pen_down ? 'L' : 'M', x, y);
    line->x = x;
    line->pen_down = finite;
}

void polyline_end(Polyline *line) {
    flush_bin(line);
    fputs("\"/>\n", line->stream);
}
