#include "mesh/build/surfaces/tetrahedralise.h"

#include "mesh/write/msh.h"

#include "mesh/read/gmsh/model.h"

#include <stdlib.h>

static Status pass_to_gmsh(Arena *arena, GmshSession *session, const Mesh *surfaces) {
    Bytes text = {0};
    FILE *stream = open_memstream(&text.data, &text.size);
    if (!stream)
        arena_exhausted(arena);
    msh_write(arena, surfaces, stream);
    const bool whole = !ferror(stream), flushed = fclose(stream) == 0;
    arena_defer(arena, free, text.data);
    if (!whole || !flushed)
        arena_exhausted(arena);
    return gmsh_read(session, &text, 1);
}

static Status take_elements(Arena *arena, const Subdomain *subdomains, int count,
                            InputLocation origin, MeshBuilder *builder) {
    for (int i = 0; i < count; i++) {
        int block_count;
        const GmshBlock *blocks = gmsh_blocks(arena, (GmshId){3, i + 1}, &block_count);
        for (size_t element = 0; block_count == 1 && element < blocks->count; element++) {
            int64_t nodes[4];
            for (int k = 0; k < 4; k++)
                nodes[k] = (int64_t)blocks->nodes[4 * element + k];
            TRY(builder_add_element(builder, SHAPE_TETRAHEDRON, nodes, 4, subdomains[i].tag,
                                    origin));
        }
    }
    return STATUS_OK;
}

Status tetrahedralise(Arena *arena, const Mesh *surfaces, const Subdomain *subdomains, int count,
                      double size, Report *report, Mesh *mesh) {
    Arena *scratch = arena_create(arena);
    GmshSession *session;
    TRY(gmsh_open(scratch, surfaces->path, report, &session));
    TRY(pass_to_gmsh(scratch, session, surfaces));
    int *parents = NEW(scratch, int, count);
    for (int i = 0; i < count; i++)
        parents[i] = subdomains[i].parent;
    gmsh_add_volumes(scratch, parents, count);
    gmsh_set_option("Mesh.MeshSizeMax", size);
    gmsh_generate(3);
    TRY(gmsh_check(session, "Gmsh cannot fill the surfaces",
                   "look for places where they nearly touch or are folded, or try smaller sizes"));
    MeshBuilder *builder = builder_create(scratch, surfaces->path, report);
    TRY(gmsh_import_nodes(scratch, IN_FILE(surfaces->path), builder));
    TRY(take_elements(scratch, subdomains, count, IN_FILE(surfaces->path), builder));
    TRY(builder_finish(arena, builder, NULL, NOWHERE, mesh));
    arena_destroy(scratch);
    return STATUS_OK;
}
