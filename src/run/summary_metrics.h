// The part of summary.json that holds a simulation's metrics.
#pragma once

#include "output/json.h"
#include "run/metrics.h"

// A figure that does not apply to the case is left out. One that applies but could not be measured
// is null. Not collective.
void summary_add_metrics(Arena *arena, JsonNode root, const SimulationMetrics *metrics);
