// How heart and torso are coupled.
#pragma once

#include "base/checksum.h"
#include "base/report.h"
#include "base/state.h"

typedef enum {
    COUPLING_ROBIN,
    COUPLING_ROBIN2,
    COUPLING_FULL,
    COUPLING_UNCOUPLED,
    COUPLING_DIRICHLET_NEUMANN,
    COUPLING_LEAD_FIELD,
} CouplingKind;

typedef enum { FLUX_VARIATIONAL, FLUX_FACEWISE } FluxKind;

// A place where lead fields are kept between runs, under the checksum of all that they depend on.
// An implementation is a struct that begins with this one. Both operations are collective.
typedef struct LeadFieldStore {
    // Fills the fields if the store has them.
    Status (*read)(const struct LeadFieldStore *store, Checksum checksum,
                   const CheckpointState *fields, bool *found);
    void (*write)(const struct LeadFieldStore *store, Checksum checksum,
                  const CheckpointState *fields);
} LeadFieldStore;

typedef struct {
    CouplingKind kind;
    double robin_gamma;
    FluxKind flux;
    const LeadFieldStore *store; // or NULL
    double given_tolerance;      // solver.tolerance, or 0; stored lead fields are labelled with it
} CouplingOptions;
