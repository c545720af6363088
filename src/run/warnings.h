// Warnings about a case that runs, but may not give what its user expects. None is collective.
#pragma once

#include "case/case.h"
#include "run/metrics.h"

// Of a run that will not fit in memory. This comes first, before the memory is taken.
void warn_of_memory(const Case *settings, const LinearPlan *plan, Report *report);
// Of a mesh that is too coarse for the wave front, and of applied currents that do not balance.
void warn_before_run(const Case *settings, const SimulationMetrics *metrics, Report *report);
// Of tissue that did not fire, of figures that could not be measured, and of an inaccurate
// coupling.
void warn_after_run(const Case *settings, const SimulationMetrics *metrics, Report *report);
