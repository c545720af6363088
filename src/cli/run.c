// `ecgsim CASE.ini` runs one simulation, or a convergence study.
#include "cli/case_input.h"
#include "workflow/study/study.h"

static Status open_folder(const CommandInvocation *call, const Case *settings,
                          OutputFolder **folder) {
    FolderMode mode = FOLDER_KEEP;
    TRY(option_folder_mode(call, &mode));
    const char *given = option_text(call, "--output");
    if (call->comm.rank != 0)
        return STATUS_OK;
    return folder_open(call->arena, given ? given : settings->output.directory, mode, run_results,
                       call->report, folder);
}

static Status run(const CommandInvocation *call) {
    CaseInput *input = NEW(call->arena, CaseInput, 1);
    TRY(case_input_read(call, input));
    RunPlan plan = {.comm = &call->comm, .settings = &input->settings, .stop_on_signal = true};
    TRY(comm_agree(plan.comm, call->report, open_folder(call, plan.settings, &plan.folder)));
    plan.cache = setup_cache_create(call->arena, plan.comm);
    const StudySource source = {&input->text, input->overrides, input->override_count};
    if (plan.settings->study.levels > 0)
        return study_run(call->arena, &plan, &source, call->report);
    RunResult result;
    return driver_run(call->arena, &plan, call->report, &result);
}

static const Option options[] = {
    {"--output", "DIR",
     "Write the results to this folder. The default is CASE.out, in the current folder."},
    {"--set", "SECTION.KEY=VALUE",
     "Change a setting of the case. An empty value removes the key. This option may be repeated."},
    {"--overwrite", NULL, "Replace the results of an earlier run."},
    {"--resume", NULL,
     "Continue from the checkpoint in the output folder. The number of MPI ranks may differ from "
     "that of the earlier run."},
    {"--quiet", NULL, "Print only warnings and errors."},
    {0},
};

const Command command_run = {
    .name = "run",
    .operands = "CASE.ini",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Simulate a case. The word 'run' may be left out.",
    .description = "Simulates the case, and writes ecg.csv, ecg.svg, summary.json and any other "
                   "results that the case asks for. On SIGTERM, SIGUSR1 or Ctrl-C, the run writes "
                   "a checkpoint and stops, so that --resume can continue it.",
    .options = options,
    .parallel = true,
    .run = run,
};
