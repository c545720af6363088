// The leads that a simulation records: its lead system, with the electrodes placed on the skin.
// Both functions are collective.
#pragma once

#include "case/case.h"
#include "coupling/coupling.h"
#include "ecg/system.h"

typedef struct {
    LeadSystem system;
    SkinElectrodes electrodes;
    double farthest_from_skin; // of any electrode as it was given, in cm; NAN without leads
    double *potentials;        // of the electrodes
} Leads;

// A case that wants no leads gets a system with none.
Status leads_create(Arena *arena, const LocalMesh *local_mesh, const LeadSettings *settings,
                    Report *report, Leads *leads);
// The present value of each lead, in mV.
Status leads_read(const Leads *leads, Coupling *coupling, double *values);
