#include "output/lead_file.h"

#include "output/cache.h"

static Cache cache_of(const char *path, Checksum checksum) {
    return (Cache){
        {"ecgsim lead fields", 1}, "lead fields", "leads.lead_field_file", path, checksum};
}

Status lead_file_read(Arena *arena, const Comm *comm, const char *path, Checksum checksum,
                      const State *fields, Report *report, bool *found) {
    const Cache cache = cache_of(path, checksum);
    Store *file = NULL;
    CacheFinding finding = CACHE_ABSENT;
    TRY(cache_open(arena_create(arena), comm, &cache, report, &file, &finding));
    *found = finding == CACHE_FRESH && !store_read_state(file, fields);
    arena_destroy(file->arena);
    if (*found)
        report_note(report, "leads   read the lead fields from %s", path);
    else if (finding != CACHE_ABSENT)
        report_note(report, "leads   %s is %s, so the lead fields are solved for again", path,
                    finding == CACHE_STALE ? "for another body or other electrodes" : "damaged");
    return STATUS_OK;
}

void lead_file_write(Arena *arena, const Comm *comm, const char *path, Checksum checksum,
                     const State *fields, Report *report) {
    const Cache cache = cache_of(path, checksum);
    if (cache_write(arena, comm, &cache, NULL, fields, report))
        report_note(report, "leads   kept the lead fields in %s", path);
}
