// What a task has to tell its user: one error, and any number of warnings and notes.
#pragma once

#include "base/arena.h"

#include <stdio.h>

// The values are the program's exit statuses.
typedef enum { STATUS_OK = 0, STATUS_FAILED = 1, STATUS_REFUSED = 2 } Status;

// Passes an error up to the caller.
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const Status tried_ = (call);                                                              \
        if (tried_ != STATUS_OK)                                                                   \
            return tried_;                                                                         \
    } while (0)

// Where something was written. A line of 0 means the file as a whole.
typedef struct {
    const char *file;
    int line;
} InputLocation;

#define NOWHERE ((InputLocation){NULL, 0})
#define IN_FILE(path) ((InputLocation){path, 0})

enum { MESSAGE_SIZE = 2048 };

typedef struct {
    Arena *arena;
    FILE *notes, *alerts; // where notes and warnings are printed; NULL is silent
    char error[MESSAGE_SIZE];
    const char **warnings;
    int warning_count;
} Report;

// Messages read "cause; remedy", in lower case and without a full stop. The origin is put first.
void report_error(Report *report, InputLocation origin, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
// `return REFUSE(...)` for bad input, `return FAIL(...)` for a run that cannot go on.
#define REFUSE(report, origin, ...) (report_error(report, origin, __VA_ARGS__), STATUS_REFUSED)
#define FAIL(report, ...) (report_error(report, NOWHERE, __VA_ARGS__), STATUS_FAILED)

// Only rank 0's warnings are printed, so their cause must be known there.
// A repeated warning is dropped.
void report_warning(Report *report, InputLocation origin, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void report_note(Report *report, const char *format, ...) __attribute__((format(printf, 2, 3)));
