// Writes sweep.csv, which has a row for each member with its settings, status and measurements.
#pragma once

#include "base/checksum.h"
#include "workflow/sweep/members.h"

typedef enum {
    MEMBER_WAITING,
    MEMBER_DONE,
    MEMBER_FAILED,
    MEMBER_REFUSED,
    MEMBER_STATUS_COUNT
} MemberStatus;

typedef struct {
    MemberStatus status;
    Checksum fingerprint; // of its case, from case_fingerprint
    const char *error;    // why it failed or was refused, else NULL
} MemberState;

// Takes the measurements of the members that are done from their records. Not collective.
Status sweep_results_write(Arena *arena, const Sweep *sweep, const MemberState *states,
                           FILE *stream, Report *report);
