// What the case of each run in a study is made from.
#pragma once

#include "case/case.h"

// A series' own settings win over the overrides.
typedef struct {
    const CaseText *text;
    const SettingOverride *overrides;
    int override_count;
} StudySource;
