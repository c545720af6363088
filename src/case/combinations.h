// Refuses settings that are valid one by one, but make no sense together.
#pragma once

#include "case/case.h"

Status case_check_combinations(const Case *parsed, Report *report);
