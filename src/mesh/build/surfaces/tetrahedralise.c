#include "mesh/build/surfaces/tetrahedralise.h"

#include "mesh/write/msh.h"

#include "mesh/read/gmsh/model.h"

#include <stdlib.h>

static Status hand_over(Arena *arena, GmshSession *session, const Mesh *shells) {
    Bytes text = {0};
    FILE *stream = open_memstream(&text.data, &text.size);
    if (!stream)
        arena_exhausted(arena);
    msh_write(arena, shells, stream);
    const bool whole = !ferror(stream), closed = fclose(stream) == 0;
    arena_defer(arena, free, text.data);
    if (!whole || !closed)
        arena_exhausted(arena);
    return gmsh_read(session, &text, 1);
}

static Status take_elements(Arena *arena, const Space *spaces, int count, Origin origin,
                            RawMesh *raw) {
    for (int i = 0; i < count; i++) {
        int block_count;
        const GmshBlock *blocks = gmsh_blocks(arena, (GmshId){3, i + 1}, &block_count);
        for (size_t element = 0; block_count == 1 && element < blocks->count; element++) {
            int64_t nodes[4];
            for (int k = 0; k < 4; k++)
                nodes[k] = (int64_t)blocks->nodes[4 * element + k];
            TRY(raw_add_element(raw, SHAPE_TETRAHEDRON, nodes, 4, spaces[i].tag, origin));
        }
    }
    return STATUS_OK;
}

Status gmsh_fill_spaces(Arena *arena, const Mesh *shells, const Space *spaces, int count,
                        double size, Report *report, Mesh *mesh) {
    Arena *scratch = arena_create(arena);
    GmshSession *session;
    TRY(gmsh_open(scratch, shells->path, report, &session));
    TRY(hand_over(scratch, session, shells));
    int *parents = NEW(scratch, int, count);
    for (int i = 0; i < count; i++)
        parents[i] = spaces[i].parent;
    gmsh_add_volumes(scratch, parents, count);
    gmsh_set_option("Mesh.MeshSizeMax", size);
    gmsh_generate(3);
    TRY(gmsh_check(session, "Gmsh cannot fill the surfaces",
                   "look for places where they nearly touch or are folded, or try smaller sizes"));
    RawMesh *raw = raw_create(scratch, shells->path, report);
    TRY(gmsh_take_nodes(scratch, IN_FILE(shells->path), raw));
    TRY(take_elements(scratch, spaces, count, IN_FILE(shells->path), raw));
    TRY(raw_finish(arena, raw, NULL, NOWHERE, mesh));
    arena_destroy(scratch);
    return STATUS_OK;
}
