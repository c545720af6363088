// Parses the options and operands of a subcommand, and converts their values.
#include "base/text.h"
#include "case/value.h"
#include "cli/program.h"

#include <string.h>

static Status find_option(const Command *command, const char *name, const CommandInvocation *call,
                          const Option **found) {
    const char **names = NULL;
    int count = 0;
    for (const Option *option = command->options; option && option->name; option++) {
        *found = option;
        if (strcmp(option->name, name) == 0)
            return STATUS_OK;
        PUSH(call->arena, names, count, option->name);
    }
    PUSH(call->arena, names, count, "--help");
    return REFUSE(call->report, NOWHERE, "there is no option '%s'; %s", name,
                  text_suggest(call->arena, name, names, count));
}

// Takes "--name", "--name=value" or "--name value", and leaves `at` on the last word used.
static Status take_option(const Command *command, char *const *words, int count, int *at,
                          CommandInvocation *call) {
    const char *word = words[*at], *equals = strchr(word, '=');
    const Option *option;
    TRY(find_option(command, arena_format(call->arena, "%.*s", (int)strcspn(word, "="), word), call,
                    &option));
    GivenOption given = {option->name, equals ? equals + 1 : ""};
    if (equals && !option->value)
        return REFUSE(call->report, NOWHERE, "%s takes no value; give it alone", option->name);
    if (option->value && !equals && *at + 1 < count && strncmp(words[*at + 1], "--", 2) != 0)
        given.value = words[++*at];
    if (option->value && !*given.value)
        return REFUSE(call->report, NOWHERE, "%s needs a value; write %s %s", option->name,
                      option->name, option->value);
    PUSH(call->arena, call->options, call->option_count, given);
    return STATUS_OK;
}

Status options_parse(const Command *command, char *const *words, int count,
                     CommandInvocation *call) {
    bool options_ended = false;
    for (int at = 0; at < count; at++) {
        if (options_ended || words[at][0] != '-')
            PUSH(call->arena, call->operands, call->operand_count, words[at]);
        else if (strcmp(words[at], "--") == 0)
            options_ended = true;
        else
            TRY(take_option(command, words, count, &at, call));
    }
    if (call->operand_count < command->min_operands)
        return REFUSE(call->report, NOWHERE, "an argument is missing; write %s",
                      help_usage(call->arena, command));
    if (call->operand_count > command->max_operands)
        return REFUSE(call->report, NOWHERE,
                      "'%s' is one argument too many; write %s, with quotes round values that "
                      "hold spaces",
                      call->operands[command->max_operands], help_usage(call->arena, command));
    return STATUS_OK;
}

const char *option_text(const CommandInvocation *call, const char *name) {
    for (int i = call->option_count - 1; i >= 0; i--)
        if (strcmp(call->options[i].name, name) == 0)
            return call->options[i].value;
    return NULL;
}

bool option_given(const CommandInvocation *call, const char *name) {
    return option_text(call, name) != NULL;
}

Status option_number(const CommandInvocation *call, const char *name, Dimension dimension,
                     Range range, double *number) {
    const char *text = option_text(call, name);
    const QuantitySpec quantity = {.name = name, .dimension = dimension, .range = range};
    return text ? value_number(&quantity, text, call->report, number) : STATUS_OK;
}

Status option_folder_mode(const CommandInvocation *call, FolderMode *mode) {
    const bool overwrite = option_given(call, "--overwrite"),
               resume = option_given(call, "--resume");
    if (overwrite && resume)
        return REFUSE(call->report, NOWHERE,
                      "--overwrite starts again and --resume goes on; give one of them");
    *mode = overwrite ? FOLDER_OVERWRITE : resume ? FOLDER_RESUME : FOLDER_KEEP;
    return STATUS_OK;
}

Status option_overrides(const CommandInvocation *call, SettingOverride **overrides, int *count) {
    *overrides = NULL;
    *count = 0;
    for (int i = 0; i < call->option_count; i++) {
        if (strcmp(call->options[i].name, "--set") != 0)
            continue;
        SettingOverride override;
        TRY(override_parse(call->arena, call->options[i].value, call->report, &override));
        PUSH(call->arena, *overrides, *count, override);
    }
    return STATUS_OK;
}
