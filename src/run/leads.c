#include "run/leads.h"

#include "output/lead_file.h"

static const double FAR_FROM_SKIN = 1.5; // cm

static Vec3 *positions(Arena *arena, const LeadSystem *system) {
    Vec3 *points = NEW(arena, Vec3, system->electrode_count);
    for (int e = 0; e < system->electrode_count; e++)
        points[e] = system->electrodes[e].position;
    return points;
}

static Status check_distances(const Scene *scene, const Ecg *ecg) {
    double farthest = 0;
    for (int e = 0; e < ecg->system.electrode_count; e++) {
        const Electrode *electrode = &ecg->system.electrodes[e];
        const double distance = ecg->electrodes[e].distance * scene->local_mesh->scale;
        if (!isfinite(distance))
            return REFUSE(scene->report, scene->settings->leads.origin,
                          "the torso has no skin for the electrodes to lie on; add the outer "
                          "regions to a [torso.NAME], or use [probes] in place of [leads]");
        if (distance > FAR_FROM_SKIN)
            report_warning(scene->report, electrode->origin,
                           "the electrode %s lies %.3g cm from the skin, and was moved onto it; "
                           "check that its position is in the mesh's unit",
                           electrode->name, distance);
        farthest = fmax(farthest, distance);
    }
    scene_figure(scene, "electrodes", "farthest_from_skin_cm", farthest);
    return STATUS_OK;
}

Status ecg_create(Arena *arena, const Scene *scene, Ecg *ecg) {
    const LeadSettings *leads = &scene->settings->leads;
    const LocalMesh *local_mesh = scene->local_mesh;
    *ecg = (Ecg){0};
    if (!leads->wanted)
        return STATUS_OK;
    const LeadSource source = {leads->systems, leads->electrodes, leads->origin,
                               leads->electrodes_origin, local_mesh->scale};
    TRY(comm_agree(
        &local_mesh->comm, scene->report,
        lead_system_load(arena, &source, &local_mesh->mesh, scene->report, &ecg->system)));
    const int count = ecg->system.electrode_count;
    ecg->electrodes = find_on_skin(arena, local_mesh, positions(arena, &ecg->system), count);
    ecg->potentials = NEW(arena, double, count);
    return check_distances(scene, ecg);
}

static State list_fields(Arena *arena, const LeadFields *fields) {
    State state = {.arena = arena};
    const Layout *layout = fields->layout;
    for (int k = 0; k < fields->count; k++)
        state_add(&state, (StateArray){arena_format(arena, "field_%d", k + 1),
                                       fields->values + (size_t)k * layout->owned, layout->owned,
                                       layout->keys});
    return state;
}

static Status find_fields(Arena *arena, const Ecg *ecg, Heart *heart, Torso *torso,
                          Checksum checksum) {
    const Scene *scene = heart->scene;
    const char *path = scene->settings->leads.lead_field_file;
    const Comm *comm = &scene->local_mesh->comm;
    const State fields = list_fields(arena, &ecg->fields);
    bool found = false;
    if (path)
        TRY(lead_file_read(arena, comm, path, checksum, &fields, scene->report, &found));
    if (found)
        return STATUS_OK;
    TRY(lead_fields_solve(arena, heart, torso, ecg->electrodes, &ecg->fields));
    if (path && !scene->settings->leads.lead_field_file_is_borrowed)
        lead_file_write(arena, comm, path, checksum, &fields, scene->report);
    return STATUS_OK;
}

Status ecg_start(Arena *arena, Ecg *ecg, Heart *heart, Torso *torso, KeptFields *kept) {
    const Scene *scene = heart->scene;
    if (!ecg->system.lead_count || scene->settings->scheme.coupling != COUPLING_LEAD_FIELD)
        return STATUS_OK;
    timers_switch(scene->timers, STAGE_TORSO);
    const int count = ecg->system.electrode_count;
    const Checksum checksum =
        lead_fields_checksum(heart, torso, positions(arena, &ecg->system), count);
    ecg->fields = (LeadFields){heart->space->layout, count - 1, kept->values};
    if (kept->values && kept->checksum == checksum)
        return STATUS_OK;
    arena_release(kept->values);
    kept->values = NULL;
    ecg->fields.values = NEW(kept->arena, double, (size_t)(count - 1) * ecg->fields.layout->owned);
    TRY(find_fields(arena, ecg, heart, torso, checksum));
    *kept = (KeptFields){kept->arena, checksum, ecg->fields.values};
    return STATUS_OK;
}

static Status read_skin(const Ecg *ecg, Coupling *coupling) {
    TRY(coupling_update(coupling));
    const Torso *torso = coupling->torso;
    timers_switch(torso->scene->timers, STAGE_OUTPUT);
    layout_update(torso->space->layout, torso->u);
    for (int e = 0; e < ecg->system.electrode_count; e++) {
        const LocatedPoint *found = &ecg->electrodes[e];
        ecg->potentials[e] =
            found->here ? space_evaluate(torso->space, torso->u, found->site).value : 0;
    }
    comm_sum_array(&torso->space->layout->comm, ecg->potentials, ecg->system.electrode_count);
    return STATUS_OK;
}

Status ecg_read(const Ecg *ecg, Coupling *coupling, double *leads) {
    const LeadSystem *system = &ecg->system;
    if (ecg->fields.values) {
        heart_update_v(coupling->heart);
        lead_fields_read(&ecg->fields, coupling->heart->v, ecg->potentials);
    } else if (system->lead_count) {
        TRY(read_skin(ecg, coupling));
    }
    lead_system_apply(system, ecg->potentials, leads);
    return STATUS_OK;
}
