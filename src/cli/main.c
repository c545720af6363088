// Picks the subcommand, gives it what it needs, and prints its error.
#include "base/launch.h"
#include "base/text.h"
#include "cli/program.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

static bool has_word(char *const *words, int count, const char *word) {
    for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++)
        if (strcmp(words[i], word) == 0)
            return true;
    return false;
}

// A first word that is no command is a case file, unless it looks like neither a path nor an
// option.
static Status refuse_unknown_command(const char *word, const CommandInvocation *call) {
    if (strpbrk(word, "./") || word[0] == '-' || access(word, F_OK) == 0)
        return STATUS_OK;
    const char **names = NULL;
    int count = 0;
    for (const Command *const *command = commands; *command; command++)
        PUSH(call->arena, names, count, (*command)->name);
    return REFUSE(call->report, NOWHERE, "'%s' is neither a command nor a case file; %s", word,
                  text_suggest(call->arena, word, names, count));
}

// Leaves `command` NULL where the words ask only for help or the version.
static Status parse_command_line(char *const *words, int count, CommandInvocation *call,
                                 const Command **command) {
    if (count == 0)
        return REFUSE(call->report, NOWHERE,
                      "there is no case file; start one with 'ecgsim new normal case.ini', or see "
                      "'ecgsim --help'");
    const bool prints = call->comm.rank == 0, help_first = strcmp(words[0], "help") == 0;
    const Command *named = command_find(words[help_first && count > 1]);
    if (help_first || has_word(words, count, "--help") || has_word(words, count, "-h")) {
        if (prints && named)
            help_print_command(call->arena, named);
        else if (prints)
            help_print_program(call->arena);
        return STATUS_OK;
    }
    if (has_word(words, count, "--version")) {
        if (prints)
            help_print_version(call->arena);
        return STATUS_OK;
    }
    if (strcmp(words[0], "--manual") == 0) {
        if (prints)
            manual_print(call->arena);
        return STATUS_OK;
    }
    if (!named)
        TRY(refuse_unknown_command(words[0], call));
    const int skipped = named ? 1 : 0;
    *command = named ? named : command_find("run");
    return options_parse(*command, words + skipped, count - skipped, call);
}

static Status print_error(const CommandInvocation *call, Status status) {
    fflush(stdout);
    if (status != STATUS_OK && call->comm.rank == 0 && *call->report->error)
        fprintf(stderr, "ecgsim: error: %s\n", call->report->error);
    return status;
}

static Status run_in_parallel(const Command *command, CommandInvocation *call) {
    launch_mpi();
    call->comm = comm_create(call->arena, MPI_COMM_WORLD);
    if (call->comm.rank != 0)
        call->report->notes = call->report->alerts = NULL;
    const Status status =
        print_error(call, comm_agree(&call->comm, call->report, command->run(call)));
    arena_destroy(call->arena); // it holds objects of MPI
    MPI_Finalize();
    return status;
}

static Status run_program(Arena *arena, char *const *words, int count) {
    Report report = {.arena = arena, .notes = stdout, .alerts = stderr};
    CommandInvocation call = {.arena = arena, .report = &report};
    call.comm = (Comm){.rank = launch_rank(), .size = 1, .traffic = NEW(arena, CommCounters, 1)};
    const Command *command = NULL;
    Status status = parse_command_line(words, count, &call, &command);
    if (option_given(&call, "--quiet"))
        report.notes = NULL;
    if (status == STATUS_OK && command && command->parallel)
        return run_in_parallel(command, &call);
    if (call.comm.rank != 0)
        status = STATUS_OK; // or mpirun might kill rank 0 before it has printed the error
    else if (status == STATUS_OK && command)
        status = command->run(&call);
    status = print_error(&call, status);
    arena_destroy(arena);
    return status;
}

// Other ranks may be waiting for this one, so all of them must be ended.
static Status abort_out_of_memory(void) {
    fputs("ecgsim: error: out of memory; use more nodes, a coarser mesh or solver.linear = amg "
          "('ecgsim check' predicts what a run needs)\n",
          stderr);
    fflush(NULL);
    int started = 0, ranks = 1;
    MPI_Initialized(&started);
    if (started)
        MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (ranks > 1)
        MPI_Abort(MPI_COMM_WORLD, STATUS_FAILED);
    return STATUS_FAILED;
}

int main(int count, char **words) {
    threads_limit_to_one();
    // A write past the user's limit on the size of a file then fails like any other write.
    signal(SIGXFSZ, SIG_IGN);
    Arena *arena = arena_create(NULL);
    jmp_buf exhausted;
    if (!arena)
        return abort_out_of_memory();
    if (setjmp(exhausted) != 0)
        return abort_out_of_memory();
    arena_on_exhaustion(arena, &exhausted);
    return run_program(arena, words + 1, count - 1);
}
