// `ecgsim keys` prints the reference of the case file, or one section of it.
#include "case/reference.h"
#include "cli/cli.h"

#include <string.h>

static Status run(const CommandInvocation *call) {
    const ReferenceStyle style = option_given(call, "--markdown") ? STYLE_MARKDOWN : STYLE_TERMINAL;
    if (call->operand_count == 0) {
        reference_write(call->arena, style, stdout);
        return STATUS_OK;
    }
    const char *title = call->operands[0] + (call->operands[0][0] == '[');
    const char *kind = arena_format(call->arena, "%.*s", (int)strcspn(title, ".]"), title);
    return reference_write_section(call->arena, kind, style, stdout, call->report);
}

static const Option options[] = {
    {"--markdown", NULL,
     "Write Markdown. Without a section, this writes the whole reference page."},
    {0},
};

const Command command_keys = {
    .name = "keys",
    .operands = "[SECTION]",
    .max_operands = 1,
    .summary = "Explain the sections and keys of a case file.",
    .description = "Explains the syntax of case files, and lists their sections. Given a section, "
                   "it describes each of its keys, with the unit and the default.",
    .options = options,
    .run = run,
};
