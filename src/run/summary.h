// summary.json: what was run, how it went, and what it cost.
#pragma once

#include "output/json.h"
#include "run/run.h"

// Collective.
Status summary_stage(Run *run);

// The parts that a study's summary has too.
void summary_add_heading(JsonNode root, const Case *settings, const char *status);
void summary_add_warnings(JsonNode root, const Report *report);
void summary_add_solvers(JsonNode root, const SolverStatistics *facts);
void summary_add_settings(JsonNode root, const Case *settings);
