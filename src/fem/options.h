// What a case says about the finite element spaces, their boundary conditions, and the exact
// solution that they approximate.
#pragma once

#include "formula/timed_field.h"
#include "mesh/mesh.h"

typedef enum { SPACE_CONTINUOUS, SPACE_DISCONTINUOUS } SpaceMethod;
typedef enum { BASIS_DUBINER, BASIS_NODAL } BasisKind;
typedef enum { PENALTY_SYMMETRIC, PENALTY_INCOMPLETE, PENALTY_NONSYMMETRIC } PenaltyVariant;
typedef enum { MASS_CONSISTENT, MASS_LUMPED } MassKind;

// The [space] section.
typedef struct {
    SpaceMethod method;
    int degree;
    BasisKind basis;
    PenaltyVariant variant;
    double penalty; // a multiple of the penalty that the program derives
} SpaceOptions;

typedef struct {
    Vec3 position;   // in the mesh's unit
    int coordinates; // how many were written; 0 if the point was not given
    InputLocation origin;
} PointOption;

// One [boundary.NAME] section.
typedef struct {
    const char *name;
    InputLocation origin;
    NameList surface;
    PointOption point; // in place of a surface: the nearest node
    Field potential, flux_i, flux_e;
} BoundaryOptions;

// How the time scheme adds up currents and potentials that are given as formulas of time.
typedef struct {
    TimeSampling membrane;   // in the equation for V_m
    TimeSampling potentials; // in the equations for u_e and u_T
} SourceSampling;

typedef struct {
    const BoundaryOptions *items;
    int count;
    SourceSampling sampling;
} BoundaryList;

// The [exact] section. Any of the fields may be missing.
typedef struct {
    Field vm, ue, ut;
} ExactSolution;
