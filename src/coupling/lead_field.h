// Lead fields: what an electrode reads is linear in V_m, so one adjoint solve turns each reading
// into a dot product. The heart is continuous. Every function is collective.
#pragma once

#include "coupling/coupling.h"
#include "fem/find.h"

// A field for each electrode but the first, which is the reference of the others.
typedef struct {
    const Layout *layout; // the heart's
    int count;
    double *values; // field after field, in the owned entries
} LeadFields;

// Of all that the fields depend on; the same on any number of ranks.
Checksum lead_fields_checksum(Heart *heart, const Torso *torso, const Vec3 *electrodes, int count);
// Fills in the values.
Status lead_fields_solve(Arena *arena, Heart *heart, Torso *torso, const LocatedPoint *electrodes,
                         const LeadFields *fields);
// The potential of each electrode against the first.
void lead_fields_read(const LeadFields *fields, const double *v, double *potentials);
