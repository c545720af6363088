// `ecgsim check CASE.ini` sets a run up without taking a step.
#include "cli/case_input.h"
#include "workflow/study/study.h"

static Status check(const CommandInvocation *call) {
    CaseInput *input = NEW(call->arena, CaseInput, 1);
    TRY(case_input_read(call, input));
    const RunPlan plan = {.comm = &call->comm,
                          .cache = setup_cache_create(call->arena, &call->comm),
                          .settings = &input->settings};
    const StudySource source = {&input->text, input->overrides, input->override_count};
    TRY(plan.settings->study.levels > 0 ? study_check(call->arena, &plan, &source, call->report)
                                        : driver_check(call->arena, &plan, call->report));
    const int warnings = call->report->warning_count;
    report_note(call->report, "the case can run%s",
                warnings == 0   ? ""
                : warnings == 1 ? ", but see the warning"
                                : ", but see the warnings");
    return STATUS_OK;
}

static const Option options[] = {
    {"--set", "SECTION.KEY=VALUE",
     "Change a setting of the case. An empty value removes the key. This option may be repeated."},
    {"--quiet", NULL, "Print only warnings and errors."},
    {0},
};

const Command command_check = {
    .name = "check",
    .operands = "CASE.ini",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Check a case and its mesh, and predict the size of the run.",
    .description =
        "Reads the case and every file that it names, and gives the same errors and warnings as "
        "the start of a run. It then prints the size of the problem, the linear solver, and the "
        "memory that a run on the same number of MPI ranks needs. It writes no results.",
    .options = options,
    .parallel = true,
    .run = check,
};
