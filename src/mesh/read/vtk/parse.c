#include "mesh/read/vtk/parse.h"

#include "mesh/read/vtk/legacy.h"
#include "mesh/read/vtk/xml.h"

static Status parse_one(VtkFile *file, const char *path, InputLocation named_at) {
    Report *report = file->report;
    Bytes bytes;
    TRY(file_read(file->arena, path, named_at, MAX_MESH_BYTES - file->size, report, &bytes));
    file->path = path;
    file->size += bytes.size;
    TRY(scan_decode_text(file->arena, &bytes, path, report, &file->in_utf8));
    Scanner scanner = scanner_create(bytes, path, report);
    if (!scan_has_word(&scanner))
        return REFUSE(report, IN_FILE(path), "the file is empty; export it again");
    if (*scanner.at == '<')
        return vtk_parse_xml(bytes, file);
    if (file->source_count > 0)
        return REFUSE(report, IN_FILE(path),
                      "this piece of a .pvtu is not a .vtu file; export the mesh again");
    if (scan_accept(&scanner, "#") && scan_accept(&scanner, "vtk"))
        return vtk_parse_legacy(bytes, file);
    return REFUSE(report, IN_FILE(path),
                  "this is not a VTK file, as it starts with neither '# vtk' nor XML; check that "
                  "it is the right file");
}

Status vtk_file_read(Arena *arena, const char *path, InputLocation named_at, Report *report,
                     VtkFile *file) {
    *file = (VtkFile){.arena = arena, .report = report, .decoded = NEW(arena, size_t, 1)};
    TRY(parse_one(file, path, named_at));
    for (int i = 0; i < file->source_count; i++)
        TRY(parse_one(file, file->sources[i], IN_FILE(path)));
    file->path = path;
    return STATUS_OK;
}
