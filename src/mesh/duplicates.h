// Finds elements, or simplices of a surface, that are listed more than once.
#pragma once

#include "mesh/mesh.h"

// Rows of node numbers, which may differ in length. All arrays are borrowed.
typedef struct {
    Index count;
    const Index *starts, *nodes; // row i is nodes[starts[i]] to nodes[starts[i + 1] - 1]
    const uint64_t *labels;      // rows with different labels are never duplicates; may be NULL
} NodeRows;

// A flag for each row, which is set if an earlier row has the same nodes in any order. `arena` owns
// the flags. The time is linear in the number of rows.
bool *duplicates_find(Arena *arena, const NodeRows *rows);
// The surface with each of its simplices once. `arena` owns its nodes.
Surface surface_without_duplicates(Arena *arena, const Surface *surface);
