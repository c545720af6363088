// The examples that are compiled into the program, as templates for new cases.
#pragma once

#include "base/assets.h"
#include "base/report.h"

// Gives the text of a case that has the example's settings and includes no other file. Each line
// keeps the comments above it, and the text opens with the example's own opening comment. Paths
// stay as they are written, so an example may include only files of its own folder. The text lives
// in the arena.
Status template_text(Arena *arena, const Asset *example, Report *report, const char **text);
