// The parts of the program around its subcommands.
#pragma once

#include "cli/cli.h"

// Ends in NULL.
extern const Command *const commands[];
// NULL if there is none.
const Command *command_find(const char *name);

// Fills in the operands and options of `call` from the words that follow the command's name.
Status options_parse(const Command *command, char *const *words, int count,
                     CommandInvocation *call);

void help_print_program(Arena *arena);
void help_print_command(Arena *arena, const Command *command);
void help_print_version(Arena *arena);
void manual_print(Arena *arena);
// "ecgsim check CASE.ini [OPTION]..."
const char *help_usage(Arena *arena, const Command *command);

// The ranks are the parallelism: threads of the libraries would only fight them for the cores.
// Holds BLAS and OpenMP to one thread, unless the user's environment asks for more.
void threads_limit_to_one(void);
