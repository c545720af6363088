// One connected, closed surface of triangles that all turn the same way.
#pragma once

#include "mesh/mesh.h"

enum { MAX_SHELLS = 1000 };

// Side 3t + k of triangle t runs from its corner k to the next.
typedef struct {
    const char *path; // of its file
    Index point_count, triangle_count;
    Vec3 *points;
    Index *corners; // for each side, the point where it starts
    Index *twins;   // for each side, the one that runs against it in the next triangle
} Shell;

static inline Index side_next(Index side) {
    return side % 3 == 2 ? side - 2 : side + 1;
}

static inline Index side_previous(Index side) {
    return side % 3 == 0 ? side + 2 : side - 1;
}

// The next side that starts at the same point.
static inline Index side_turn(const Shell *shell, Index side) {
    return shell->twins[side_previous(side)];
}

// Appends the shells of an STL file. Refuses a surface that is open or branches.
Status shells_read(Arena *arena, const char *path, Report *report, Shell **shells, int *count);

double shell_area(const Shell *shell);
double shell_volume(const Shell *shell);
bool shell_contains(const Shell *shell, Vec3 point);

typedef struct {
    int shells[2]; // the same if a shell crosses itself
    Vec3 position;
} Crossing;

// Finds a place where two shells cross or touch, or where one crosses itself.
bool shells_cross(Arena *arena, const Shell *shells, int count, Crossing *crossing);
