// A spatial hash: each distinct point is stored under the cube of a grid in which it lies.
#include "mesh/read/weld.h"

#include <string.h>

// A cube is much larger than the tolerance, so few points need a look into the neighbouring cubes.
static const double CUBE_IN_TOLERANCES = 16;

typedef struct {
    const Vec3 *points;
    double tolerance;
    Index *slots; // a point's index plus 1, or 0 if the slot is empty
    size_t mask;
} PointHash;

static double cube_of(const PointHash *table, double x) {
    return table->tolerance > 0 ? floor(x / (CUBE_IN_TOLERANCES * table->tolerance) + 0.5) : x;
}

static size_t first_slot(const PointHash *table, Vec3 cube) {
    uint64_t hash = 0;
    for (int k = 0; k < 3; k++) {
        const double unsigned_zero = cube.x[k] + 0.0;
        uint64_t bits;
        memcpy(&bits, &unsigned_zero, sizeof(bits));
        hash = (hash ^ bits ^ bits >> 32) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
    }
    return hash & table->mask;
}

static Index find_in(const PointHash *table, Vec3 cube, Vec3 point) {
    for (size_t slot = first_slot(table, cube); table->slots[slot];
         slot = (slot + 1) & table->mask) {
        const Vec3 gap = vec3_sub(point, table->points[table->slots[slot] - 1]);
        if (fmax(fabs(gap.x[0]), fmax(fabs(gap.x[1]), fabs(gap.x[2]))) <= table->tolerance)
            return table->slots[slot] - 1;
    }
    return NO_INDEX;
}

static Index find_near(const PointHash *table, Vec3 point) {
    Vec3 low, high;
    int straddled = 0;
    for (int k = 0; k < 3; k++) {
        low.x[k] = cube_of(table, point.x[k] - table->tolerance);
        high.x[k] = cube_of(table, point.x[k] + table->tolerance);
        straddled |= (low.x[k] != high.x[k]) << k;
    }
    Index found = NO_INDEX;
    for (int corner = 0; corner < 8 && found == NO_INDEX; corner++) {
        Vec3 cube;
        for (int k = 0; k < 3; k++)
            cube.x[k] = corner >> k & 1 ? high.x[k] : low.x[k];
        if ((corner & ~straddled) == 0)
            found = find_in(table, cube, point);
    }
    return found;
}

Index *weld_points(Arena *arena, const Vec3 *points, Index count, double tolerance) {
    size_t size = 1;
    while (size <= 2 * (size_t)count)
        size *= 2;
    const PointHash table = {points, tolerance, NEW(arena, Index, size), size - 1};
    Index *firsts = NEW(arena, Index, count);
    for (Index i = 0; i < count; i++) {
        firsts[i] = find_near(&table, points[i]);
        if (firsts[i] != NO_INDEX)
            continue;
        Vec3 cube;
        for (int k = 0; k < 3; k++)
            cube.x[k] = cube_of(&table, points[i].x[k]);
        size_t slot = first_slot(&table, cube);
        while (table.slots[slot])
            slot = (slot + 1) & table.mask;
        table.slots[slot] = i + 1;
        firsts[i] = i;
    }
    arena_release(table.slots);
    return firsts;
}
