// The cell models of all tissues, at the heart's quadrature points. Each point has the cells of one
// tissue; where tissues meet, it has those of the later one. Arrays hold a value for each of this
// rank's points, and currents are i_ion / C_m in mV/ms.
#pragma once

#include "base/state.h"
#include "heart/domain.h"

// The cells of one tissue.
typedef struct {
    const Tissue *tissue;
    Cells *cells;
    Index count;
    const Index *points; // their positions among all points; NULL if the tissue has them all
    const GlobalIndex *keys;
    const Coordinates *coordinates;
    double *buffers[5]; // for the arrays of one call, if `points` is not NULL
} CellGroup;

typedef struct {
    CellGroup *groups;
    int group_count;
    CellTraits traits; // over all tissues and ranks
} Membrane;

// Each of these does for all groups what its namesake in cell/cells.h does. None is collective.
void membrane_step(const Membrane *membrane, const double *v, double step, double *current);
void membrane_step_bdf2(const Membrane *membrane, const double *v_ahead, double step, bool first,
                        double *current);
void membrane_react(const Membrane *membrane, ReactionMethod method, int substeps, double step,
                    const double *stimulus, double *v);
bool membrane_try_theta(const Membrane *membrane, TrialPotentials v, double step, double theta,
                        double *current, double *slope);
void membrane_accept(const Membrane *membrane);
void membrane_linearise(const Membrane *membrane, const double *v, double step,
                        bool implicit_states, double *slope, double *offset);
void membrane_finish_linearised(const Membrane *membrane, const double *v_old, const double *v_new,
                                double step);
void membrane_levels(const Membrane *membrane, double *threshold, double *recovery);
double membrane_reaction_limit(const Membrane *membrane, ReactionMethod method);

// Lists the cells' states, and with `multistep` also those of the step before.
void membrane_state(const Membrane *membrane, bool multistep, CheckpointState *state);

// Copies a group's values to their positions in an array for all points.
void cell_group_scatter(const CellGroup *group, const double *own, double *values);
