// member.csv, the record of a finished member. From these records a sweep resumes and writes
// sweep.csv. No call is collective.
#pragma once

#include "base/checksum.h"
#include "case/case.h"
#include "ecg/measure.h"

typedef struct {
    bool found;
    bool replaceable; // see record_mark_replaceable
    Checksum fingerprint;
    const char *warnings;
    const char **names; // "qrs_ms", "V1.r_mV"
    double *values;
    int count;
} MemberRecord;

// The checksums of the files read so far, so that a mesh is not read again for every member.
typedef struct {
    Arena *arena;
    struct FileChecksum *files;
    int count;
} ChecksumCache;

// A checksum of the settings that were given, and of the content of the files that they name.
Checksum case_fingerprint(const Case *parsed, ChecksumCache *cache);

// Stores the measurements together with the report's warnings.
Status record_write(Arena *arena, const char *directory, Checksum fingerprint,
                    const EcgMeasures *measures, Report *report);
// A record that is missing or damaged counts as not found. One in a later format is refused.
Status record_read(Arena *arena, const char *directory, Report *report, MemberRecord *record);
void record_remove(Arena *arena, const char *directory);
// A sweep with --overwrite may be stopped before it comes to this member. The mark lets --resume
// replace the earlier run, which stays whole until then.
Status record_mark_replaceable(Arena *arena, const char *directory, Report *report);
