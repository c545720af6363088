// The man page, which is generated from the table of commands.
#include "cli/program.h"

static void put_roff(const char *before, const char *text, const char *after) {
    fputs(before, stdout);
    for (const char *c = text; *c; c++) {
        if ((c == text || c[-1] == '\n') && (*c == '.' || *c == '\''))
            fputs("\\&", stdout); // Without this, roff would take the line for a request.
        if (*c == '-' || *c == '\\')
            fputs(*c == '-' ? "\\-" : "\\e", stdout);
        else
            putchar(*c);
    }
    fputs(after, stdout);
}

static void print_command(Arena *arena, const Command *command) {
    put_roff(".SS \"", help_usage(arena, command), "\"\n");
    put_roff("", command->description ? command->description : command->summary, "\n");
    for (const Option *option = command->options; option && option->name; option++) {
        put_roff(".TP\n\\fB", option->name, "\\fR");
        put_roff(" \\fI", option->value ? option->value : "", "\\fR\n");
        put_roff("", option->help, "\n");
    }
}

void manual_print(Arena *arena) {
    puts(
        ".TH ECGSIM 1 \"\" \"ecgsim " ECGSIM_VERSION "\"\n"
        ".SH NAME\n"
        "ecgsim \\- simulate the electrical activity of the heart, and compute the ECG\n"
        ".SH SYNOPSIS\n"
        "[\\fBmpirun \\-n\\fR \\fIN\\fR] \\fBecgsim\\fR \\fICASE.ini\\fR [\\fIOPTION\\fR]...\n.br\n"
        "\\fBecgsim\\fR \\fICOMMAND\\fR [\\fIARGUMENT\\fR]...\n.br\n"
        "\\fBecgsim\\fR [\\fICOMMAND\\fR] \\fB\\-\\-help\\fR | \\fB\\-\\-version\\fR | "
        "\\fB\\-\\-manual\\fR\n"
        ".SH DESCRIPTION\n"
        "ecgsim computes the electrical potentials in the heart and the torso by the finite "
        "element method, and writes the resulting ECG to a folder.\n"
        "The heart follows the bidomain, monodomain or eikonal model, or a given map of activation "
        "times.\n"
        ".PP\n"
        "A case file describes one simulation: the mesh, the tissues, the stimuli and the leads.\n"
        "\\fBecgsim new\\fR writes an example, and \\fBecgsim keys\\fR explains every setting.\n"
        ".PP\n"
        "The program is meant for research, and must not be used for diagnosis.\n"
        ".SH COMMANDS");
    for (const Command *const *command = commands; *command; command++)
        print_command(arena, *command);
    puts(".SH EXIT STATUS\n"
         ".TP\n.B 0\nThe command succeeded.\n"
         ".TP\n.B 1\nThe run failed, or \\fBcompare\\fR found a difference above its tolerance.\n"
         ".TP\n.B 2\nThe input was refused. The message names the file, the line and the cause.\n"
         ".SH ENVIRONMENT\n"
         ".TP\n.B ECGSIM_SIMD\n"
         "Set this to \\fBportable\\fR or \\fBavx2\\fR to limit the vector instructions that the "
         "program uses.\nBy default it uses the fastest that the processor has.\n"
         ".TP\n.BR OPENBLAS_NUM_THREADS \", \" OMP_NUM_THREADS\n"
         "These set the number of threads that the numerical libraries use on each MPI rank.\nBy "
         "default they use one thread.\n"
         ".SH EXAMPLE\n"
         "Write the case of a normal beat, and run it on two MPI ranks with a left bundle branch "
         "block:\n.PP\n.nf\n"
         "ecgsim new normal case.ini\n"
         "mpirun \\-n 2 ecgsim case.ini \\-\\-set conduction.block=left\n.fi\n"
         ".SH SEE ALSO\n"
         "\\fBmpirun\\fR(1).\nThe full manual is in \\fIshare/doc/ecgsim\\fR, under the "
         "installation prefix.");
}
