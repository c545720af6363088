// ecgsim check CASE.ini
#include "cli/case_input.h"
#include "study/study.h"

static Status check(const Invocation *call) {
    CaseInput *input = NEW(call->arena, CaseInput, 1);
    TRY(case_input_read(call, input));
    const RunPlan plan = {.comm = &call->comm,
                          .workshop = workshop_create(call->arena, &call->comm),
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
    {"--set", "SECTION.KEY=VALUE", "changes a setting; may be repeated"},
    {"--quiet", NULL, "prints only warnings and errors"},
    {0},
};

const Command command_check = {
    .name = "check",
    .operands = "CASE.ini",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "read a case and its mesh, and predict the run's size",
    .description =
        "Reads the case and all that it names, and refuses or warns as a run would. It gives\n"
        "the sizes, the solver and the memory of a run on as many ranks. It writes no results.",
    .options = options,
    .parallel = true,
    .run = check,
};
