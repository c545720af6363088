#include "workflow/sweep/sweep.h"
#include "cli/cli.h"

static Status read_ranks_per_run(const CommandInvocation *call, int *ranks) {
    double number = 0;
    TRY(option_number(call, "--ranks-per-run", DIMENSION_NONE, RANGE_POSITIVE, &number));
    if (number != rint(number) || number > call->comm.size)
        return REFUSE(call->report, NOWHERE,
                      "--ranks-per-run is out of range; give a whole number up to the %d that "
                      "mpirun started",
                      call->comm.size);
    *ranks = (int)number;
    return STATUS_OK;
}

static Status run(const CommandInvocation *call) {
    SweepPlan plan = {.comm = &call->comm,
                      .table_path = call->operands[1],
                      .directory = option_text(call, "--output"),
                      .log = option_given(call, "--quiet") ? NULL : stdout};
    if (!plan.directory)
        plan.directory = folder_default_path(call->arena, plan.table_path);
    SettingOverride *overrides;
    TRY(option_overrides(call, &overrides, &plan.override_count));
    plan.overrides = overrides;
    TRY(option_folder_mode(call, &plan.mode));
    TRY(read_ranks_per_run(call, &plan.ranks_per_run));
    TRY(case_read(call->arena, plan.comm, call->operands[0], call->report, &plan.text));
    return sweep_run(call->arena, &plan, call->report);
}

static const Option options[] = {
    {"--output", "DIR",
     "Write the results to this folder. The default is TABLE.out, in the current folder."},
    {"--set", "SECTION.KEY=VALUE", "Change a setting for every run. This option may be repeated."},
    {"--ranks-per-run", "N",
     "Give each run this many MPI ranks. The default is 1, if there are enough runs to occupy all "
     "ranks."},
    {"--resume", NULL, "Do only the runs that are not yet finished."},
    {"--overwrite", NULL, "Replace the results of an earlier sweep."},
    {"--quiet", NULL, "Print only warnings and errors."},
    {0},
};

const Command command_sweep = {
    .name = "sweep",
    .operands = "CASE.ini TABLE.csv",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "Run a case once for each row of a table of settings.",
    .description = "Runs the case once for each row of the table. Each column is a setting, such "
                   "as cell.tau_close, and a column 'name' names the runs. The results of each run "
                   "go to runs/NAME, and sweep.csv collects the ECG measurements of all runs. A "
                   "run that fails is listed there, and the others continue.",
    .options = options,
    .parallel = true,
    .run = run,
};
