#include "base/report.h"

#include <string.h>

__attribute__((format(printf, 3, 0))) static void
compose(char message[MESSAGE_SIZE], InputLocation origin, const char *format, va_list arguments) {
    int used = 0;
    if (origin.file && origin.line > 0)
        used = snprintf(message, MESSAGE_SIZE, "%.1000s:%d: ", origin.file, origin.line);
    else if (origin.file)
        used = snprintf(message, MESSAGE_SIZE, "%.1000s: ", origin.file);
    vsnprintf(message + used, MESSAGE_SIZE - used, format, arguments);
    // Messages quote the user's files, whose control characters must not drive the terminal.
    for (char *c = message; *c; c++)
        if (((unsigned char)*c < ' ' && *c != '\n') || *c == '\x7f')
            *c = ' ';
}

void report_error(Report *report, InputLocation origin, const char *format, ...) {
    char message[MESSAGE_SIZE]; // the arguments may include the previous error
    va_list arguments;
    va_start(arguments, format);
    compose(message, origin, format, arguments);
    va_end(arguments);
    snprintf(report->error, MESSAGE_SIZE, "%s", message);
}

void report_warning(Report *report, InputLocation origin, const char *format, ...) {
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    compose(message, origin, format, arguments);
    va_end(arguments);
    for (int i = 0; i < report->warning_count; i++)
        if (strcmp(report->warnings[i], message) == 0)
            return;
    PUSH(report->arena, report->warnings, report->warning_count,
         arena_format(report->arena, "%s", message));
    if (report->alerts)
        fprintf(report->alerts, "warning: %s\n", message);
}

void report_note(Report *report, const char *format, ...) {
    if (!report->notes)
        return;
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    compose(message, NOWHERE, format, arguments);
    va_end(arguments);
    fprintf(report->notes, "%s\n", message);
    fflush(report->notes);
}
