#include "mesh/read/vtk/ghosts.h"

#include "mesh/read/vtk/decode.h"

#include <string.h>

// The bits of vtkGhostType that take a cell out of the mesh. The others only describe it.
enum { DUPLICATE_CELL = 1, REFINED_CELL = 8, HIDDEN_CELL = 32, ANY_BIT = 255 };

static const struct {
    const char *name;
    int cell_bits;
} ghost_arrays[] = {
    {"vtkGhostType", DUPLICATE_CELL | REFINED_CELL | HIDDEN_CELL},
    {"vtkGhostLevels", ANY_BIT}, // before VTK 6.3
    {"avtGhostZones", ANY_BIT},  // VisIt
};

bool vtk_is_ghost_array(const VtkArray *array) {
    for (int i = 0; i < LENGTH(ghost_arrays); i++)
        if (strcmp(array->name, ghost_arrays[i].name) == 0)
            return true;
    return false;
}

Status vtk_find_ghosts(const VtkFile *file, int piece, ArrayRole role, const bool **ghosts) {
    const bool of_cells = role == ROLE_ELEMENT_DATA;
    const Index count =
        of_cells ? file->pieces[piece].element_count : file->pieces[piece].point_count;
    bool *flags = NULL;
    for (int i = 0; i < LENGTH(ghost_arrays); i++) {
        const VtkArray *array = vtk_find_array(file, piece, role, ghost_arrays[i].name);
        if (!array)
            continue;
        double *values;
        TRY(vtk_decode(file, array, count, &values));
        const int bits = of_cells ? ghost_arrays[i].cell_bits : ANY_BIT;
        for (Index k = 0; k < count; k++)
            if (values[k] > 0 && values[k] <= ANY_BIT && ((int)values[k] & bits)) {
                flags = flags ? flags : NEW(file->arena, bool, count);
                flags[k] = true;
            }
        arena_release(values);
    }
    *ghosts = flags;
    return STATUS_OK;
}
