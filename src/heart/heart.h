// The heart, as the couplings and the outputs see it. A model gives the transmembrane potential V_m
// at each step, through the operations below, and the extracellular potential u_e follows from it
// in the same way for all models. The heart knows of the torso only what a coupling hands it.
// heart/models.h creates one. Every function and operation is collective.
#pragma once

#include "fem/nodal_values.h"
#include "fem/point_set.h"
#include "heart/extracellular.h"
#include "heart/velocity_fit.h"

typedef struct Heart Heart;

// When the tissue first depolarises, and when it has recovered from that, in ms. A time is infinite
// where that has not happened. The second is NAN where the tissue fired again before it recovered.
typedef struct {
    const double *activation, *repolarisation;
} ActivationTimes;

// The arrays belong to the heart. They are all NULL if the model cannot fire.
typedef struct {
    ActivationTimes at_nodes;  // in the order of NodalValues
    ActivationTimes at_probes; // at this rank's points of the PointSet
    const bool *stimulated;    // for each quadrature point, whether a current drives it; or NULL
} ActivationMaps;

enum { KEPT_RESIDUALS = 8 };

typedef struct {
    GlobalIndex steps, iterations;
    int most_iterations;
    double residuals[KEPT_RESIDUALS]; // before each iteration of the step that took the most
} NewtonStatistics;

typedef struct {
    Status (*start)(Heart *heart); // sets up the model's solvers; or NULL
    // Moves the heart on by one step, through heart_advance_clock.
    Status (*step)(Heart *heart, const double *inflow);
    void (*update_v)(Heart *heart); // NULL if each step computes V_m
    // Begins to record activation times, from the present V_m.
    void (*start_monitor)(Heart *heart, const NodalValues *nodal, const PointSet *probes);
    // Records them after a step, and fails if V_m has become unstable; or NULL.
    Status (*monitor)(Heart *heart);
    // Lists the arrays that a checkpoint must hold. NULL if V_m depends on the time alone.
    void (*state)(Heart *heart, CheckpointState *state);
} HeartOperations;

// The struct of each model begins with this one.
struct Heart {
    const HeartOperations *operations;
    HeartDomain *domain;
    const FunctionSpace *space;          // the domain's
    ExtracellularProblem *extracellular; // NULL until heart_connect
    GlobalIndex steps;
    double *v, *u;  // V_m and u_e in mV; see heart_update_v and heart_update_u
    bool u_current; // whether u belongs to the present step

    // What the model reports.
    ActivationMaps maps; // this and the next two after heart_start_monitor
    VelocityPrior velocity_prior;
    double front_width; // of the upstroke along the fibres, in cm; NAN if no mesh must resolve it
    NewtonStatistics newton;
    Checksum inputs; // of the mesh, and of whatever the model read from files
};

// Gives the extracellular problem its surroundings. A bidomain heart needs them before heart_start,
// and the others only before heart_update_u.
Status heart_connect(Heart *heart, const HeartSurroundings *surroundings);
Status heart_start(Heart *heart);
// `inflow` is the load that a coupling puts on u_e at the new time, or NULL.
Status heart_step(Heart *heart, const double *inflow);

// A step computes only what the next step needs. These bring the owned entries up to date.
void heart_update_v(Heart *heart);
Status heart_update_u(Heart *heart);
// Takes the initial u_e from a coupling that knows it.
void heart_set_u(Heart *heart, const double *u);

// `nodal` and `probes` must outlive the heart.
void heart_start_monitor(Heart *heart, const NodalValues *nodal, const PointSet *probes);
Status heart_monitor(Heart *heart);

void heart_state(Heart *heart, CheckpointState *state);
// Makes the heart go on from a step, after its state has been filled from a checkpoint.
void heart_restored(Heart *heart, GlobalIndex steps, bool u_current);

static inline double heart_time(const Heart *heart) {
    return (double)heart->steps * heart->domain->options->time.step;
}

// For the models: the common part of a new heart, and the common part of a step.
Heart heart_base(const HeartOperations *operations, HeartDomain *domain);
void heart_advance_clock(Heart *heart, const double *inflow);
