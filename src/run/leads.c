#include "run/leads.h"

// In cm. An electrode that is further than this from the skin is probably in the wrong unit.
static const double FAR_FROM_SKIN = 1.5;

// A wrong unit moves every electrode, so only the first few are named.
enum { MOST_NAMED = 12 };

static Status check_distances(const LocalMesh *local_mesh, InputLocation origin, Report *report,
                              Leads *leads) {
    leads->farthest_from_skin = 0;
    int far = 0;
    for (int e = 0; e < leads->electrodes.count; e++) {
        const Electrode *electrode = &leads->system.electrodes[e];
        const double distance = leads->electrodes.on_skin[e].distance * local_mesh->scale;
        if (!isfinite(distance))
            return REFUSE(report, origin,
                          "the torso has no skin for the electrodes to lie on; add the outer "
                          "regions to a [torso.NAME], or use [probes] in place of [leads]");
        if (distance > FAR_FROM_SKIN && ++far <= MOST_NAMED)
            report_warning(report, electrode->origin,
                           "the electrode %s lies %.3g cm from the skin, and was moved onto it; "
                           "check that its position is in the mesh's unit",
                           electrode->name, distance);
        leads->farthest_from_skin = fmax(leads->farthest_from_skin, distance);
    }
    if (far > MOST_NAMED)
        report_warning(report, origin,
                       "%d more electrodes lie over %g cm from the skin, and were moved onto it",
                       far - MOST_NAMED, FAR_FROM_SKIN);
    return STATUS_OK;
}

Status leads_create(Arena *arena, const LocalMesh *local_mesh, const LeadSettings *settings,
                    Report *report, Leads *leads) {
    *leads = (Leads){.farthest_from_skin = NAN};
    if (!settings->wanted)
        return STATUS_OK;
    const LeadSource source = {settings->systems, settings->electrodes, settings->origin,
                               settings->electrodes_origin, local_mesh->scale};
    TRY(comm_agree(&local_mesh->comm, report,
                   lead_system_load(arena, &source, &local_mesh->mesh, report, &leads->system)));
    const int count = leads->system.electrode_count;
    Vec3 *positions = NEW(arena, Vec3, count);
    for (int e = 0; e < count; e++)
        positions[e] = leads->system.electrodes[e].position;
    leads->electrodes = skin_electrodes_place(arena, local_mesh, positions, count);
    leads->potentials = NEW(arena, double, count);
    return check_distances(local_mesh, settings->origin, report, leads);
}

Status leads_read(const Leads *leads, Coupling *coupling, double *values) {
    if (leads->system.lead_count == 0)
        return STATUS_OK;
    TRY(coupling_read_electrodes(coupling, leads->potentials));
    lead_system_apply(&leads->system, leads->potentials, values);
    return STATUS_OK;
}
