#include "cli/case_input.h"

Status case_input_read(const CommandInvocation *call, CaseInput *input) {
    TRY(option_overrides(call, &input->overrides, &input->override_count));
    TRY(case_read(call->arena, &call->comm, call->operands[0], call->report, &input->text));
    return case_parse(call->arena, &input->text, input->overrides, input->override_count, 0,
                      call->report, &input->settings);
}
