// A tissue is a part of the heart with its own conductivities, conduction velocities, fibres and
// cell model. Values are in cm, ms, mV and S.
#pragma once

#include "anatomy/frame.h"
#include "cell/model.h"
#include "formula/field.h"
#include "mesh/mesh.h"

typedef enum { FIBRE_RULE_NONE, FIBRE_RULE_LDRB } FibreRule;

// The [fibres] section.
typedef struct {
    InputLocation origin;
    Field direction[3], sheet[3];
    FibreRule rule;
    double helix_endo, helix_epi, sheet_endo, sheet_epi; // degrees
} FibreOptions;

// The parameters that [cell] gives to all cells, or that a [cell.NAME] gives to some.
typedef struct {
    const char *name; // NULL for [cell]
    InputLocation origin;
    Field where;
    NameList regions;
    Field parameters[MAX_CELL_PARAMETERS]; // in the order in which the model lists them
} CellPatch;

typedef struct {
    const CellModel *model; // NULL for a heart that has no cells
    CellPatch base;
    CellPatch *patches; // where two overlap, the later one wins
    int patch_count;
} CellOptions;

// The [initial] section. All zeros start the cells at rest.
typedef struct {
    Field vm, states[MAX_CELL_STATES];
    int paced_beats; // of a single cell, whose last state starts the tissue; 0 for none
    double paced_period;
    InputLocation period_origin;
} InitialOptions;

typedef struct {
    const char *name;
    InputLocation origin;
    NameList regions;
    Field sigma_i[AXES], sigma_e[AXES];
    double velocity[AXES]; // that the user asked for; 0 where the conductivities decide
    InputLocation velocity_origins[AXES];
    FibreOptions fibres;
    CellOptions cell;
    InitialOptions initial;
} Tissue;

// The conductivity of the monodomain model: sigma_i and sigma_e in series.
static inline double monodomain_conductivity(double sigma_i, double sigma_e) {
    return sigma_i * sigma_e / (sigma_i + sigma_e);
}

// The same for a tissue, along one axis and at one point.
double tissue_conductivity(const Tissue *tissue, Axis axis, const Coordinates *point);
// The velocities that were asked for, with those of normal ventricular muscle in place of zeros.
void velocities_or_usual(const double asked[AXES], double velocities[AXES]);

// Each continues `sum` over its options, for the set-up cache.
Checksum names_checksum(Checksum sum, NameList names);
Checksum fibre_options_checksum(Checksum sum, const FibreOptions *fibres);
Checksum cell_options_checksum(Checksum sum, const CellOptions *cell);
