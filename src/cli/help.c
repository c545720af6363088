// The text of --help and --version, which is generated from the table of commands.
#include "base/text.h"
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

// Wraps a text to the terminal, whatever line ends it has.
static void print_paragraph(Arena *arena, int indent, const char *text) {
    char *joined = arena_format(arena, "%s", text);
    for (char *end = joined; (end = strchr(end, '\n'));)
        *end = ' ';
    text_wrap(stdout, indent, joined);
}

static void print_options(Arena *arena, const Option *options) {
    for (const Option *option = options; option->name; option++) {
        printf("  %s\n", option_form(arena, option));
        print_paragraph(arena, 6, option->help);
    }
}

void help_print_program(Arena *arena) {
    puts("Usage: [mpirun -n N] ecgsim CASE.ini [OPTION]...\n"
         "       ecgsim COMMAND [ARGUMENT]...\n\n"
         "ecgsim simulates the electrical activity of the heart in the torso, and computes\n"
         "the ECG on the skin. To write an example case and run it, type:\n"
         "  ecgsim new normal case.ini && ecgsim case.ini\n\nCommands:");
    for (const Command *const *command = commands; *command; command++)
        printf("  %-9s %s\n", (*command)->name, (*command)->summary);
    puts("\nOptions of a run:");
    print_options(arena, command_run.options);
    puts("\n'ecgsim COMMAND --help' describes a command and its options. 'ecgsim --version'\n"
         "prints the versions of the program and its libraries. The exit status is 0 on\n"
         "success, 1 if the run failed, and 2 if the input was refused.");
}

void help_print_command(Arena *arena, const Command *command) {
    printf("Usage: %s\n\n", help_usage(arena, command));
    print_paragraph(arena, 0, command->description ? command->description : command->summary);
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
