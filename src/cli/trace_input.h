// The traces that compare and plot are given, scaled by --gain and narrowed by --leads, --from and
// --to.
#pragma once

#include "cli/cli.h"
#include "ecg/trace.h"

// One for each operand. Each has at least one row and one column.
Status trace_input_read(const CommandInvocation *call, Trace **traces);
