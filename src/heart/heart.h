// The heart's solver: V_m and the membrane, and the extracellular potential. It knows of the torso
// only what a coupling hands it. Every function is collective.
#pragma once

#include "base/state.h"
#include "fem/quadrature_points.h"
#include "formula/timed_field.h"
#include "heart/conductivity.h"
#include "heart/extracellular.h"
#include "heart/reaction_diffusion/stimuli.h"
#include "heart/waveform.h"

typedef struct Diffusion Diffusion;
typedef struct Scheme Scheme;

typedef struct Heart {
    Arena *arena;
    const Scene *scene;
    const Space *space;
    const QuadraturePoints *samples;
    const Coordinates *places; // of the samples
    Conductivity *conductivity;
    BoundaryConditions *conditions;
    TimedField membrane_source, extracellular_source; // f and f_e
    Matrix *intracellular; // the stiffness of sigma_i, once it has been asked for

    GlobalIndex steps;
    double *v, *u;                 // now, in the heart's space; see heart_update_*
    double *v_earlier, *u_earlier; // a step before, for the second-order schemes
    bool v_current, u_current;

    ActivationMap *map; // gives V_m where there are no cells
    Cells *cells;
    CellTraits traits; // over all ranks
    Stimuli *stimuli;
    const Scheme *scheme;
    Diffusion *diffusion;
    Extracellular *extracellular; // once it is connected
} Heart;

// Checks the input and sets the initial state, and assembles no stiffness.
Status heart_create(Arena *arena, const Scene *scene, AxisScales scales, Heart **heart);
// Gives the extracellular problem its surroundings. A bidomain heart needs them before it starts;
// the others only before heart_update_u.
Status heart_connect(Heart *heart, const Surroundings *surroundings);
// Sets up the time scheme.
Status heart_start(Heart *heart);
// `inflow` is the load that a coupling puts on u at the new time, or NULL.
Status heart_step(Heart *heart, const double *inflow);

// What a step does not need, it leaves until it is asked for.
void heart_update_v(Heart *heart);
Status heart_update_u(Heart *heart);
// Takes the initial u from a coupling that knows it.
void heart_start_u(Heart *heart, const double *u);
// load += scale times the load of a source. `sampled` is an array at the samples to work in.
void heart_add_source(const Heart *heart, TimedField source, double time, double scale,
                      double *sampled, double *load);

Matrix *heart_intracellular(Heart *heart);
// The stiffness of one conductivity, in the heart's space or another on its cells.
Matrix *heart_stiffness(Arena *arena, const Heart *heart, const Space *space, SigmaKind kind);
void heart_state(Heart *heart, State *state);
// After its state has been filled from a checkpoint.
void heart_restored(Heart *heart, GlobalIndex steps, bool u_current);

static inline double heart_time(const Heart *heart) {
    return (double)heart->steps * heart->scene->settings->step;
}

// A_m C_m
static inline double heart_capacity(const Heart *heart) {
    const HeartSettings *settings = &heart->scene->settings->heart;
    return settings->surface_to_volume * settings->capacitance;
}
