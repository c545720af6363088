// The case that a command line names, with its --set options.
#pragma once

#include "cli/cli.h"

typedef struct {
    CaseText text;
    SettingOverride *overrides;
    int override_count;
    Case settings;
} CaseInput;

// Reads the case file that the first operand names. The result lives in the invocation's arena.
// Collective.
Status case_input_read(const CommandInvocation *call, CaseInput *input);
