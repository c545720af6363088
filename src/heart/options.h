// What a case says about the heart's model, its time scheme, and what excites it. Values are in cm,
// ms, mV, mA, S and mF.
#pragma once

#include "anatomy/ventricles.h"
#include "cell/cells.h"
#include "fem/options.h"

typedef enum { HEART_BIDOMAIN, HEART_MONODOMAIN, HEART_EIKONAL, HEART_PRESCRIBED } HeartModel;

typedef enum { SPLITTING_GAUSS_SEIDEL, SPLITTING_JACOBI, SPLITTING_COUPLED } Splitting;
typedef enum {
    METHOD_SEMI_IMPLICIT,
    METHOD_BDF2,
    METHOD_OPERATOR_SPLITTING,
    METHOD_IMPLICIT,
    METHOD_LINEARLY_IMPLICIT,
    METHOD_QUASI_IMPLICIT,
} TimeMethod;

// The keys of [scheme] that concern the heart. The calibration of velocities is cached under these
// options, so a new one must also enter its checksum.
typedef struct {
    Splitting splitting;
    TimeMethod method;
    double theta, split_fraction;
    ReactionMethod reaction;
    int reaction_substeps;
    MassKind mass;
    bool allow_unstable;
} SchemeOptions;

typedef struct {
    double step;
    GlobalIndex step_count;
    InputLocation step_origin;
} TimeOptions;

// One [stimulus.NAME] section.
typedef struct {
    const char *name;
    InputLocation origin;
    Field where, start, strength;
    double duration;
    double period; // 0 for one pulse
    int count;
} StimulusOptions;

typedef enum { BLOCK_NONE, BLOCK_LEFT, BLOCK_RIGHT } BundleBlock;

// A place where the bundle branches first reach the endocardium.
typedef struct {
    const char *name;
    InputLocation origin;
    EndocardialWall wall;
    double height;
    double angle; // round the long axis, in degrees: 0 at the septum, 90 at the anterior wall
    double delay;
} RootOptions;

// The [conduction] section.
typedef struct {
    bool given;
    InputLocation origin;
    BundleBlock block;
    double start;
    double layer_velocity,
        blocked_layer_velocity; // in the fast layer; the second on a blocked side
    double extent, thickness;   // the height that the layer reaches, and how deep it fires
    RootOptions *roots;         // with none, the program's own are used
    int root_count;
    // Of the current that fires the endocardium. A strength of 0 is chosen to suit the cells.
    double duration, strength;
    double period; // 0 for one beat
    int count;
} ConductionOptions;

// The [activation] section: the action potential of an eikonal or prescribed heart.
typedef struct {
    InputLocation origin;
    const char *file;
    double v_min, v_max, upstroke, downstroke;
    Field apd; // the duration of the action potential, where no map gives it
} ActivationOptions;

typedef struct {
    InputLocation origin;
    HeartModel model;
    double surface_to_volume, capacitance; // A_m and C_m
    SpaceOptions space;
    SchemeOptions scheme;
    TimeOptions time;
    BoundaryList boundaries;
    Field membrane_source, extracellular_source; // f and f_e
    SourceSampling sampling;
    const StimulusOptions *stimuli;
    int stimulus_count;
    ConductionOptions conduction;
    ActivationOptions activation;
} HeartOptions;

// A_m C_m
static inline double heart_capacity(const HeartOptions *options) {
    return options->surface_to_volume * options->capacitance;
}

// Only in the bidomain model does u_e act back on V_m.
static inline bool heart_is_bidomain(const HeartOptions *options) {
    return options->model == HEART_BIDOMAIN;
}
