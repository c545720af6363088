// Draws several traces over each other as SVG, with a panel for each lead.
#pragma once

#include "ecg/trace.h"

#include <stdio.h>

// `labels` name the traces in the legend. The title may be NULL.
void overlay_write(Arena *arena, FILE *stream, const Trace *traces, const char *const *labels,
                   int count, const char *title);
