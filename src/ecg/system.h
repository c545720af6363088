// The leads that a run records. Each is a weighted sum of the potentials u at some electrodes,
//
//     lead = sum over e of w_e u_e,     with the sum of the weights w_e equal to zero,
//
// so that it does not depend on where the potential is taken to be zero.
#pragma once

#include "ecg/electrodes.h"

typedef struct {
    int electrode;
    double weight;
} LeadTerm;

// Only the weights that are not zero are kept, since a body surface map has thousands of leads with
// four terms each.
typedef struct {
    LeadTerm *terms; // in the order of the electrodes
    int count;
} LeadWeights;

typedef struct {
    Electrode *electrodes; // only those that some lead uses
    const char **lead_names;
    LeadWeights *weights; // of each lead
    int electrode_count, lead_count;
} LeadSystem;

// The system lives in the arena. Every rank reads the files. Not collective.
Status lead_system_load(Arena *arena, const LeadSource *source, const Mesh *mesh, Report *report,
                        LeadSystem *system);
// Gives each lead from the potential at each electrode, both in mV.
void lead_system_apply(const LeadSystem *system, const double *potentials, double *leads);
