#include "cli/program.h"
#include "formula/formula.h"
#include "linear/versions.h"
#include "mesh/versions.h"
#include "output/versions.h"

#include <string.h>

const char *help_usage(Arena *arena, const Command *command) {
    const bool is_default = strcmp(command->name, "run") == 0;
    return arena_format(arena, "%secgsim %s %s%s", command->parallel ? "[mpirun -n N] " : "",
                        is_default ? "[run]" : command->name, command->operands,
                        command->options ? " [OPTION]..." : "");
}

static const char *option_form(Arena *arena, const Option *option) {
    return option->value ? arena_format(arena, "%s %s", option->name, option->value) : option->name;
}

static void print_options(Arena *arena, const Option *options) {
    size_t width = 0;
    for (const Option *option = options; option->name; option++)
        if (strlen(option_form(arena, option)) > width)
            width = strlen(option_form(arena, option));
    for (const Option *option = options; option->name; option++)
        printf("  %-*s  %s\n", (int)width, option_form(arena, option), option->help);
}

void help_print_program(Arena *arena) {
    puts("Usage: [mpirun -n N] ecgsim CASE.ini [OPTION]...\n"
         "       ecgsim COMMAND [ARGUMENT]...\n\n"
         "Simulates the heart in its torso, and the ECG on the skin. A first run:\n"
         "  ecgsim new normal case.ini && ecgsim case.ini\n\nCommands:");
    for (const Command *const *command = commands; *command; command++)
        printf("  %-9s %s\n", (*command)->name, (*command)->summary);
    const Command *run = command_find("run");
    if (run) {
        puts("\nOptions of a run:");
        print_options(arena, run->options);
    }
    puts("\n'ecgsim COMMAND --help' gives a command's options, 'ecgsim --version' the versions.\n"
         "Exit status: 0 done, 1 failed, 2 the input was refused.");
}

void help_print_command(Arena *arena, const Command *command) {
    printf("Usage: %s\n\n%s\n", help_usage(arena, command),
           command->description ? command->description : command->summary);
    if (command->options) {
        puts("\nOptions:");
        print_options(arena, command->options);
    }
}

void help_print_version(Arena *arena) {
    puts("ecgsim " ECGSIM_VERSION);
    char *mpi = NEW(arena, char, MPI_MAX_LIBRARY_VERSION_STRING);
    int length;
    MPI_Get_library_version(mpi, &length);
    printf("%.*s\n", (int)strcspn(mpi, ",\n"), mpi);
    puts(linear_versions(arena));
    puts(mesh_versions(arena));
    puts(formula_library_version(arena));
    puts(output_versions(arena));
}
