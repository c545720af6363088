// A trace, from its file to its measurements and its pictures. What follows the first NUL is the
// samples of a WFDB record, whose header comes before it. With no NUL, it is a CSV file.
#include "ecg/compare.h"
#include "ecg/trace_read.h"
#include "fuzz/fuzz.h"
#include "output/overlay.h"
#include "output/paper.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *save(Arena *arena, const char *folder, const char *name, const uint8_t *data,
                        size_t size) {
    const char *path = arena_format(arena, "%s/%s", folder, name);
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(data, 1, size, file) != size || fclose(file) != 0)
        abort();
    return path;
}

static void use(Report *report, const Trace *trace) {
    char *page = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&page, &size);
    const Trace start = trace_between(report->arena, trace, -INFINITY, trace->times[0] + 3000);
    const EcgMeasures measures = ecg_measure(report->arena, &start);
    paper_write(report->arena, stream, "", trace, &measures);
    overlay_write(report->arena, stream, trace, (const char *[]){""}, 1, NULL);
    EcgComparison comparison;
    traces_compare(report->arena, &start, trace, report, &comparison);
    fclose(stream);
    free(page);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Report report = {.arena = arena_create(NULL)};
    char folder[] = "/tmp/ecgsim-fuzz-XXXXXX";
    if (!mkdtemp(folder))
        abort();
    const uint8_t *end = memchr(data, 0, size);
    const size_t length = end ? (size_t)(end - data) : size, rest = length + (end != NULL);
    const char *path = save(report.arena, folder, end ? "r.hea" : "r.csv", data, length);
    const char *samples = save(report.arena, folder, "r.dat", data + rest, size - rest);
    Trace trace;
    if (trace_read(report.arena, path, 0, &report, &trace) == STATUS_OK)
        use(&report, &trace);
    unlink(path);
    unlink(samples);
    rmdir(folder);
    arena_destroy(report.arena);
    return 0;
}
