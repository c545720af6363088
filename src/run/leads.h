// Reads the leads: from the potential on the skin, or from V_m through lead fields. Every function
// is collective.
#pragma once

#include "coupling/lead_field.h"
#include "leads/system.h"

// The lead fields of the last simulation on a part, for the next.
typedef struct {
    Arena *arena;
    Checksum checksum;
    double *values; // or NULL
} KeptFields;

typedef struct {
    LeadSystem system;
    const LocatedPoint *electrodes;
    LeadFields fields; // without values if the skin is read
    double *potentials;
} Ecg;

// Puts the electrodes on the skin. A case with no leads gets a system with none.
Status ecg_create(Arena *arena, const Scene *scene, Ecg *ecg);
// Finds the lead fields, if the case wants them.
Status ecg_start(Arena *arena, Ecg *ecg, Heart *heart, Torso *torso, KeptFields *kept);
Status ecg_read(const Ecg *ecg, Coupling *coupling, double *leads);
