// Each of the formula's switches is watched on a grid of times, and each change is located by
// bisection. A pulse between two points of the grid is found too, provided that some switch differs
// between them, as with t > a && t < b, mod(t, p) < d and abs(t - c) < d.
#include "formula/jumps.h"

enum { POINTS_IN_A_STEP = 8, MOST_POINTS = 1000000, MOST_JUMPS = 1000000, JUMPS_AFTER_END = 64 };
// After the end, each spacing of the grid is this much wider than the last, up to a time in ms.
static const double WIDENING = 1.02, HORIZON = 1e9;

typedef struct {
    Arena *arena;
    const CompiledFormula *switches;
    int switch_count;
    double time, *states; // how far the search has come, and the switches' values there
    Jumps jumps;
} JumpSearch;

static double state_at(const JumpSearch *search, int index, double time) {
    const double state = formula_value(search->switches[index].formula, NULL, time);
    return isnan(state) ? INFINITY : state;
}

static bool has_switched(const JumpSearch *search, double time) {
    for (int k = 0; k < search->switch_count; k++)
        if (state_at(search, k, time) != search->states[k])
            return true;
    return false;
}

static void move_to(JumpSearch *search, double time) {
    search->time = time;
    for (int k = 0; k < search->switch_count; k++)
        search->states[k] = state_at(search, k, time);
}

// Stops early once there are `most` jumps.
static void search_until(JumpSearch *search, double until, int most) {
    while (search->jumps.count < most && has_switched(search, until)) {
        double before = search->time, after = until;
        for (double middle; middle = (before + after) / 2, before < middle && middle < after;)
            *(has_switched(search, middle) ? &after : &before) = middle;
        PUSH(search->arena, search->jumps.times, search->jumps.count, after);
        move_to(search, after);
    }
    search->time = until;
}

Jumps jumps_in_time(Arena *arena, const Formula *formula, double step, double end) {
    JumpSearch search = {.arena = arena};
    search.switches = formula_switches(formula, &search.switch_count);
    if (search.switch_count == 0)
        return search.jumps;
    for (int k = 0; k < search.switch_count; k++)
        if (search.switches[k].varies != VARIES_TIME)
            return (Jumps){.obstacle = "switches at times that depend on the place"};
    search.states = NEW(arena, double, search.switch_count);
    move_to(&search, 0);
    double spacing = fmax(step / POINTS_IN_A_STEP, end / MOST_POINTS);
    while (search.time < end + step)
        search_until(&search, search.time + spacing, MOST_JUMPS);
    if (search.jumps.count == MOST_JUMPS)
        return (Jumps){.obstacle = "switches a million times or more"};
    const int most = search.jumps.count + JUMPS_AFTER_END;
    while (search.time < HORIZON && search.jumps.count < most) {
        search_until(&search, search.time + spacing, most);
        spacing *= WIDENING;
    }
    return search.jumps;
}
