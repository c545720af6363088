#include "cli/program.h"

#include <string.h>

// The help lists the commands in this order.
// clang-format off
const Command *const commands[] = {
    &command_run,
    &command_check,
    &command_mesh,
    &command_cell,
    &command_compare,
    &command_plot,
    &command_sweep,
    &command_new,
    &command_keys,
    NULL,
};
// clang-format on

const Command *command_find(const char *name) {
    const Command *const *command = commands;
    while (*command && strcmp((*command)->name, name) != 0)
        command++;
    return *command;
}
