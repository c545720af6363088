// The cells of one ionic model at many points: their parameters, their states, and each way to
// advance them. Times are in ms and potentials in mV. Currents are i_ion / C_m, in mV/ms, so that a
// single cell follows dV/dt = stimulus - current. Arrays have one value for each point, and belong
// to the caller. No function here is collective.
#pragma once

#include "base/report.h"
#include "cell/model.h"
#include "cell/traits.h"

typedef enum {
    REACTION_EULER,
    REACTION_RUSH_LARSEN,
    REACTION_RK2,
    REACTION_RK4,
    REACTION_RUSH_LARSEN2
} ReactionMethod;

typedef struct {
    const CellModel *model;
    Index count;
    double capacitance;                            // mF/cm2
    const double *parameters[MAX_CELL_PARAMETERS]; // each at every point
    const double *ischaemia; // at every point from 0 (healthy) to 1 (severe), or NULL
    const bool *scar;        // at every point, or NULL. Scar is passive and rests where it began
    bool multistep;          // make room for cells_step_bdf2 and cells_try_theta
} CellsSetup;

typedef struct Cells Cells;

// The states start at rest. Refuses parameters that contradict each other, and ischaemia in a
// model that has none. The cells live in `arena`, and keep no pointer into the setup.
Status cells_create(Arena *arena, const CellsSetup *setup, InputLocation origin, Report *report,
                    Cells **cells);
void cells_rest_potential(const Cells *cells, double *v);
// One state at every point, now and one step earlier; the second is NULL without `multistep`. The
// arrays belong to the cells, and the caller may change their values.
double *cells_state(Cells *cells, int state);
double *cells_earlier_state(Cells *cells, int state);

// The extremes over the points: the greatest `high` and `fastest_decay`, and the least of the rest.
// If there are no points, the least are INFINITY and `high` is -INFINITY.
CellTraits cells_traits(const Cells *cells);
// The threshold and the recovery level of each point: an ischaemic cell has its own.
void cells_crossing_levels(const Cells *cells, double *threshold, double *recovery);
// The longest stable sub-step of cells_react.
double cells_reaction_step_limit(const Cells *cells, ReactionMethod method);

CellPulse cells_pulse(const Cells *cells);

// Advances the states implicitly from V^n, and gives the current of V^n and the new states.
void cells_step(Cells *cells, const double *v, double step, double *current);
// Advances the states by BDF2 with an estimate of V^{n+1}, and gives the current at t^{n+1}, both
// to second order. `first` takes a one-step method and starts the history.
void cells_step_bdf2(Cells *cells, const double *v_ahead, double step, bool first, double *current);
// Advances V and the states with no diffusion. `stimulus` is in mV/ms at every point, or NULL.
void cells_react(Cells *cells, ReactionMethod method, int substeps, double step,
                 const double *stimulus, double *v);

typedef struct {
    const double *before, *after;
    const double *switches; // stands for `after` in the model's conditions on V
} TrialPotentials;

// The theta method for a trial V^{n+1}: solves for the new states, and gives
// current = theta i(V^{n+1}, w^{n+1}) + (1 - theta) i(V^n, w^n), with
// slope = d i(V^{n+1}, w^{n+1}(V^{n+1})) / d V^{n+1}. False if some point has no solution.
bool cells_try_theta(Cells *cells, TrialPotentials v, double step, double theta, double *current,
                     double *slope);
// Keeps the states of the last trial.
void cells_accept(Cells *cells);

// The schemes of Botta and Calafa take current = slope V^{n+1} + offset, with the nonlinear factor
// frozen at V^n. cells_linearise first advances the states from V^n (their semi-implicit scheme).
// With `implicit_states` it folds their dependence on V^{n+1} into slope and offset instead (the
// quasi-implicit one), and cells_finish_linearised advances them once V^{n+1} is known.
void cells_linearise(Cells *cells, const double *v, double step, bool implicit_states,
                     double *slope, double *offset);
void cells_finish_linearised(Cells *cells, const double *v_old, const double *v_new, double step);
