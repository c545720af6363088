// The subcommands, and the command line that they share.
#pragma once

#include "case/case.h"
#include "output/folder.h"

typedef struct {
    const char *name;  // "--output"
    const char *value; // what it takes, as help shows it: "DIR"; NULL for a switch
    const char *help;
} Option;

typedef struct {
    const char *name, *value;
} GivenOption;

// A command line, checked against its subcommand.
typedef struct {
    Arena *arena;
    Comm comm; // of a parallel command; else only rank 0 runs it, and there is no communicator
    Report *report;
    const char **operands;
    GivenOption *options;
    int operand_count, option_count;
} CommandInvocation;

typedef struct {
    const char *name;
    const char *operands; // as help shows them: "A.csv B.csv"
    int min_operands, max_operands;
    const char *summary, *description;
    const Option *options; // ends in an empty one
    bool parallel;         // starts MPI
    Status (*run)(const CommandInvocation *call);
} Command;

extern const Command command_run, command_check, command_compare, command_plot, command_mesh,
    command_cell, command_sweep, command_new, command_keys;

bool option_given(const CommandInvocation *call, const char *name);
// The last value given, or NULL.
const char *option_text(const CommandInvocation *call, const char *name);
// Takes a unit. Leaves `number` as it is if the option was not given.
Status option_number(const CommandInvocation *call, const char *name, Dimension dimension,
                     Range range, double *number);
// From --overwrite and --resume.
Status option_folder_mode(const CommandInvocation *call, FolderMode *mode);
// Every --set.
Status option_overrides(const CommandInvocation *call, SettingOverride **overrides, int *count);
