#include "mesh/read/gmsh/model.h"
#include "mesh/build/geo.h"
#include "mesh/read/gmsh/msh_validate.h"

static const size_t LARGEST_FILE = (size_t)1 << 36;

static Status hand_over(GmshSession *session, const ScreenedMsh *file) {
    // The last line of a file may lack its end.
    static char newline[] = "\n";
    Bytes pieces[2 * MOST_MSH_SECTIONS];
    int count = 0;
    for (const Bytes *section = file->sections; section < file->sections + MOST_MSH_SECTIONS;
         section++) {
        pieces[count++] = *section;
        if (section->size > 0 && section->data[section->size - 1] != '\n')
            pieces[count++] = (Bytes){newline, 1};
    }
    TRY(gmsh_read(session, pieces, count));
    return gmsh_check(session, "Gmsh cannot read the mesh", "export it again");
}

Status msh_read(Arena *scratch, const MeshSource *source, Report *report, RawMesh *raw) {
    Arena *arena = arena_create(scratch);
    Bytes bytes;
    ScreenedMsh file;
    GmshSession *session;
    TRY(file_read(arena, source->file, source->origin, LARGEST_FILE, report, &bytes));
    TRY(msh_screen(bytes, source->file, report, &file));
    TRY(gmsh_open(arena, source->file, report, &session));
    // In version 2 each element has its own physical tag, which Gmsh would spread over the whole
    // entity. Other programs often put all their regions into one entity.
    const Grouping grouping = file.has_groups ? GROUPS_SWITCHED : GROUPS_AND_REST;
    if (grouping == GROUPS_SWITCHED)
        gmsh_set_option("Mesh.SwitchElementTags", true);
    TRY(hand_over(session, &file));
    arena_release(bytes.data);
    if (gmsh_logged(session, "duplicate node"))
        return REFUSE(report, IN_FILE(source->file),
                      "two nodes have the same number; export the mesh again");
    TRY(gmsh_take_model(arena, grouping, source->file, report, raw));
    arena_destroy(arena);
    return STATUS_OK;
}
