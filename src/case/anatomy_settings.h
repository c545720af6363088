// The sections that describe the heart's structure: [anatomy], [fibres], [conduction],
// [activation] and [tissue.NAME].
#pragma once

#include "formula/field.h"
#include "mesh/mesh.h"

typedef struct {
    bool given; // by the case, or by the program's own geometry
    Origin origin;
    Names lv_endo, rv_endo, epi, base;
} SurfaceOptions;

typedef enum { FIBRE_RULE_NONE, FIBRE_RULE_LDRB } FibreRule;

typedef struct {
    Origin origin;
    Field direction[3], sheet[3];
    FibreRule rule;
    double helix_endo, helix_epi, sheet_endo, sheet_epi; // degrees
} FibreOptions;

typedef enum { BLOCK_NONE, BLOCK_LEFT, BLOCK_RIGHT } BundleBlock;

typedef enum { WALL_LEFT, WALL_RIGHT_SEPTAL, WALL_RIGHT_FREE } EndocardialWall;

// A place where the bundle branches first reach the endocardium.
typedef struct {
    const char *name;
    Origin origin;
    EndocardialWall wall;
    double height;
    double angle; // round the long axis, in degrees: 0 at the septum, 90 at the anterior wall
    double delay;
} RootOptions;

typedef struct {
    bool given;
    Origin origin;
    BundleBlock block;
    double start;
    double velocity, reentry_velocity; // in the fast layer; the second on a blocked side
    double extent, thickness;          // the height that the layer reaches, and how deep it fires
    RootOptions *roots;                // none means the program's own
    int root_count;
    double duration,
        strength;  // of the current that fires the endocardium; 0 leaves it to the cells
    double period; // 0 for one beat
    int count;
} ConductionOptions;

typedef struct {
    Origin origin;
    const char *file;
    double v_min, v_max, upstroke, downstroke;
    Field duration; // of the action potential, where no map gives it
} ActivationOptions;

typedef enum { LESION_SCAR, LESION_ISCHAEMIC } LesionKind;

typedef struct {
    const char *name;
    Origin origin;
    LesionKind kind;
    Field where;
    Names regions;
    Field severity;
} LesionOptions;
