// Runs a case over the series and levels of its [study], and measures the errors. Both functions
// are collective, and give every rank the same status.
#pragma once

#include "run/driver.h"
#include "workflow/study/source.h"

// Checks every run before it solves any. One that fails leaves its errors empty, the rest go on,
// and the study fails at its end.
Status study_run(Arena *arena, const RunPlan *plan, const StudySource *source, Report *report);
// The checks alone. Needs no folder.
Status study_check(Arena *arena, const RunPlan *plan, const StudySource *source, Report *report);
