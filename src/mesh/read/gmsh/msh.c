// Gmsh's own library reads a .msh file, from a copy in memory of the sections that were validated.
#include "mesh/read/gmsh/model.h"
#include "mesh/read/gmsh/msh_validate.h"
#include "mesh/read/readers.h"
#include "mesh/read/scanner.h"

static const size_t LARGEST_FILE = (size_t)1 << 36;

static Status pass_to_gmsh(GmshSession *session, const MshFile *file) {
    // The last line of a file may lack its end.
    static char newline[] = "\n";
    Bytes pieces[2 * MSH_SECTION_COUNT];
    int count = 0;
    for (const Bytes *section = file->sections; section < file->sections + MSH_SECTION_COUNT;
         section++) {
        pieces[count++] = *section;
        if (section->size > 0 && section->data[section->size - 1] != '\n')
            pieces[count++] = (Bytes){newline, 1};
    }
    TRY(gmsh_read(session, pieces, count));
    return gmsh_check(session, "Gmsh cannot read the mesh", "export it again");
}

Status msh_read(Arena *scratch, const MeshSource *source, Report *report, MeshBuilder *builder) {
    Arena *arena = arena_create(scratch);
    Bytes bytes;
    MshFile file;
    GmshSession *session;
    TRY(file_read(arena, source->file, source->origin, LARGEST_FILE, report, &bytes));
    TRY(scan_decode_text(arena, &bytes, source->file, report, &(bool){false}));
    TRY(msh_validate(bytes, source->file, report, &file));
    TRY(gmsh_open(arena, source->file, report, &session));
    // In version 2 each element has its own physical tag, which Gmsh would spread over the whole
    // entity. Other programs often put all their regions into one entity.
    const GmshGrouping grouping = file.has_groups ? GROUPS_SWITCHED : GROUPS_AND_REST;
    if (grouping == GROUPS_SWITCHED)
        gmsh_set_option("Mesh.SwitchElementTags", true);
    TRY(pass_to_gmsh(session, &file));
    arena_release(bytes.data);
    if (gmsh_find_in_log(session, "duplicate node"))
        return REFUSE(report, IN_FILE(source->file),
                      "two nodes have the same number; export the mesh again");
    TRY(gmsh_import_model(arena, grouping, source->file, report, builder));
    arena_destroy(arena);
    return STATUS_OK;
}
