// With one tissue the cells work on the caller's arrays. With several, each group gathers its
// values into buffers, and scatters its results.
#include "heart/reaction_diffusion/membrane.h"

#define FOR_GROUPS(group, membrane)                                                                \
    for (const CellGroup *(group) = (membrane)->groups;                                            \
         (group) < (membrane)->groups + (membrane)->group_count; (group)++)

static const double *gather(const CellGroup *group, int buffer, const double *values) {
    if (!group->points || !values)
        return values;
    for (Index i = 0; i < group->count; i++)
        group->buffers[buffer][i] = values[group->points[i]];
    return group->buffers[buffer];
}

// Where the group is to put a result that belongs in `values`.
static double *result(const CellGroup *group, int buffer, double *values) {
    return group->points ? group->buffers[buffer] : values;
}

void cell_group_scatter(const CellGroup *group, const double *own, double *values) {
    for (Index i = 0; own != values && i < group->count; i++)
        values[group->points ? group->points[i] : i] = own[i];
}

static void scatter(const CellGroup *group, int buffer, double *values) {
    cell_group_scatter(group, result(group, buffer, values), values);
}

void membrane_step(const Membrane *membrane, const double *v, double step, double *current) {
    FOR_GROUPS (group, membrane) {
        cells_step(group->cells, gather(group, 0, v), step, result(group, 1, current));
        scatter(group, 1, current);
    }
}

void membrane_step_bdf2(const Membrane *membrane, const double *v_ahead, double step, bool first,
                        double *current) {
    FOR_GROUPS (group, membrane) {
        cells_step_bdf2(group->cells, gather(group, 0, v_ahead), step, first,
                        result(group, 1, current));
        scatter(group, 1, current);
    }
}

void membrane_react(const Membrane *membrane, ReactionMethod method, int substeps, double step,
                    const double *stimulus, double *v) {
    FOR_GROUPS (group, membrane) {
        gather(group, 1, v);
        cells_react(group->cells, method, substeps, step, gather(group, 0, stimulus),
                    result(group, 1, v));
        scatter(group, 1, v);
    }
}

bool membrane_try_theta(const Membrane *membrane, TrialPotentials v, double step, double theta,
                        double *current, double *slope) {
    bool solved = true;
    FOR_GROUPS (group, membrane) {
        const TrialPotentials own = {gather(group, 0, v.before), gather(group, 1, v.after),
                                     gather(group, 2, v.switches)};
        solved &= cells_try_theta(group->cells, own, step, theta, result(group, 3, current),
                                  result(group, 4, slope));
        scatter(group, 3, current);
        scatter(group, 4, slope);
    }
    return solved;
}

void membrane_accept(const Membrane *membrane) {
    FOR_GROUPS (group, membrane)
        cells_accept(group->cells);
}

void membrane_linearise(const Membrane *membrane, const double *v, double step,
                        bool implicit_states, double *slope, double *offset) {
    FOR_GROUPS (group, membrane) {
        cells_linearise(group->cells, gather(group, 0, v), step, implicit_states,
                        result(group, 1, slope), result(group, 2, offset));
        scatter(group, 1, slope);
        scatter(group, 2, offset);
    }
}

void membrane_finish_linearised(const Membrane *membrane, const double *v_old, const double *v_new,
                                double step) {
    FOR_GROUPS (group, membrane)
        cells_finish_linearised(group->cells, gather(group, 0, v_old), gather(group, 1, v_new),
                                step);
}

void membrane_levels(const Membrane *membrane, double *threshold, double *recovery) {
    FOR_GROUPS (group, membrane) {
        cells_crossing_levels(group->cells, result(group, 0, threshold),
                              result(group, 1, recovery));
        scatter(group, 0, threshold);
        scatter(group, 1, recovery);
    }
}

double membrane_reaction_limit(const Membrane *membrane, ReactionMethod method) {
    double limit = INFINITY;
    FOR_GROUPS (group, membrane)
        limit = fmin(limit, cells_reaction_step_limit(group->cells, method));
    return limit;
}

// Checkpoints name the states of the first tissue without the tissue's name.
void membrane_state(const Membrane *membrane, bool multistep, CheckpointState *state) {
    FOR_GROUPS (group, membrane) {
        const CellModel *model = group->tissue->cell.model;
        const char *prefix = group == membrane->groups
                                 ? "cell"
                                 : arena_format(state->arena, "%s_cell", group->tissue->name);
        for (int s = 0; s < model->state_count; s++) {
            const char *name = arena_format(state->arena, "%s_%s", prefix, model->state_names[s]);
            state_add(state,
                      (StateArray){name, cells_state(group->cells, s), group->count, group->keys});
            if (multistep)
                state_add(state, (StateArray){arena_format(state->arena, "%s_earlier", name),
                                              cells_earlier_state(group->cells, s), group->count,
                                              group->keys});
        }
    }
}
