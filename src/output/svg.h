// The pieces of SVG that the charts and the ECG paper share. y runs down the page.
#pragma once

#include "base/types.h"

#include <stdio.h>

typedef enum { ANCHOR_START, ANCHOR_MIDDLE, ANCHOR_END } TextAnchor;

typedef struct {
    double size;
    TextAnchor anchor;
    bool bold, faint, upwards;
} Font;

typedef struct {
    const char *colour;
    double width;
    bool dashed;
} Pen;

// Opens a white page. `unit` is that of its width and height: "mm" or "px".
void svg_begin(FILE *stream, double width, double height, const char *unit, const char *title);
void svg_end(FILE *stream);
// Escapes the text, so that the file is well formed whatever bytes it contains.
void svg_text(FILE *stream, double x, double y, Font font, const char *text);
// An estimate, since the viewer chooses the font.
double svg_text_width(Font font, const char *text);
void svg_line(FILE *stream, Pen pen, double x1, double y1, double x2, double y2);
// Colours that readers with any common colour blindness can tell apart. They repeat after
// SVG_COLOURS.
const char *svg_colour(int index);
enum { SVG_COLOURS = 8 };

// A line through any number of points. Points that are closer in x than the resolution fall into
// one bin, of which only the extremes and the last are written. So a long run makes a small file
// and loses no peak.
typedef struct {
    FILE *stream;
    double resolution;
    bool pen_down, bin_open;
    double x, low, high, last_x, last_y; // the start, the range of y and the last point of the bin
} Polyline;

Polyline polyline_begin(FILE *stream, Pen pen);
// A point that is not finite leaves a gap.
void polyline_add(Polyline *line, double x, double y);
void polyline_end(Polyline *line);
