#include "fem/point_set.h"

// The keys are never NULL, which in a checkpoint would mean an array that all ranks share.
PointSet point_set_create(Arena *arena, const FunctionSpace *space) {
    return (PointSet){.space = space, .keys = NEW(arena, GlobalIndex, 1)};
}

void point_set_add(Arena *arena, PointSet *set, const LocatedPoint *point, GlobalIndex key) {
    set->total++;
    if (!point->here)
        return;
    Index key_count = set->count;
    PUSH(arena, set->keys, key_count, key);
    PUSH(arena, set->points, set->count, point->site);
}

double *point_set_evaluate(const PointSet *set, double *x, double *values) {
    if (set->total > 0)
        layout_update_ghosts(set->space->layout, x);
    for (Index k = 0; k < set->count; k++)
        values[k] = space_evaluate(set->space, x, set->points[k]).value;
    return values;
}
