// What a run tells its user before it starts and after it ends. Not collective.
#pragma once

#include "run/run.h"

// `recorded_bytes` is the memory that the rows will take.
void console_print_plan(const Run *run, double recorded_bytes);
void console_print_results(const Run *run);
