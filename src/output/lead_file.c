#include "output/lead_file.h"

#include "output/cache_file.h"

typedef struct {
    LeadFieldStore base;
    Arena *arena;
    const Comm *comm;
    const char *path;
    bool read_only;
    Report *report;
} LeadFile;

static CacheFile cache_file_of(const char *path, Checksum checksum) {
    return (CacheFile){
        {"ecgsim lead fields", 1}, "lead fields", "leads.lead_field_file", path, checksum};
}

static Status read_fields(const LeadFieldStore *store, Checksum checksum,
                          const CheckpointState *fields, bool *found) {
    const LeadFile *self = (const LeadFile *)store;
    const CacheFile cache = cache_file_of(self->path, checksum);
    ArrayFile *file = NULL;
    CacheFileStatus file_status = CACHE_ABSENT;
    TRY(cache_file_open(arena_create(self->arena), self->comm, &cache, self->report, &file,
                        &file_status));
    *found = file_status == CACHE_FRESH && !array_file_read(file, fields);
    arena_destroy(file->arena);
    if (*found)
        report_note(self->report, "leads   read the lead fields from %s", self->path);
    else if (file_status != CACHE_ABSENT)
        report_note(
            self->report, "leads   %s is %s, so the lead fields are solved for again", self->path,
            file_status == CACHE_STALE ? "for another body or other electrodes" : "damaged");
    return STATUS_OK;
}

static void write_fields(const LeadFieldStore *store, Checksum checksum,
                         const CheckpointState *fields) {
    const LeadFile *self = (const LeadFile *)store;
    const CacheFile cache = cache_file_of(self->path, checksum);
    if (!self->read_only &&
        cache_file_write(self->arena, self->comm, &cache, NULL, fields, self->report))
        report_note(self->report, "leads   kept the lead fields in %s", self->path);
}

const LeadFieldStore *lead_file_store(Arena *arena, const Comm *comm, const char *path,
                                      bool read_only, Report *report) {
    LeadFile *file = NEW(arena, LeadFile, 1);
    *file = (LeadFile){{read_fields, write_fields}, arena, comm, path, read_only, report};
    return &file->base;
}
