#include "run/probes.h"

// In edges of the nearest element. Flat faces cut off a curved surface, and a point on it with
// them.
static const double ON_THE_HEART = 0.05, ON_THE_BODY = 0.25;

static Status place(const Scene *scene, const ProbeOptions *settings, const LocatedPoint *in_heart,
                    const LocatedPoint *in_torso, Probe *probe) {
    const bool heart = in_heart->distance <= ON_THE_HEART * in_heart->edge || !in_torso ||
                       in_heart->distance <= in_torso->distance;
    *probe = (Probe){settings->name, heart, heart ? *in_heart : *in_torso};
    if (probe->found.distance <= ON_THE_BODY * probe->found.edge)
        return STATUS_OK;
    const Box box = scene->local_mesh->whole.box;
    return REFUSE(scene->report, settings->point.origin,
                  "the probe %s lies outside the mesh, %.3g from it; the heart and torso span x = "
                  "%g to %g, y = %g to %g, z = %g to %g in the mesh's unit: move it inside",
                  settings->name, probe->found.distance, box.low.x[0], box.high.x[0], box.low.x[1],
                  box.high.x[1], box.low.x[2], box.high.x[2]);
}

Status probes_create(Arena *arena, const Heart *heart, const Torso *torso, Probes *probes) {
    const Scene *scene = heart->scene;
    const ProbeOptions *settings = scene->settings->probes;
    const int count = scene->settings->probe_count;
    *probes = (Probes){NEW(arena, Probe, count), NEW(arena, const char *, 2 * count), count, 0};
    Vec3 *points = NEW(arena, Vec3, count);
    for (int p = 0; p < count; p++) {
        TRY(scene_check_point(scene, &settings[p].point));
        points[p] = settings[p].point.position;
    }
    const LocatedPoint *in_heart = find_in_space(arena, heart->space, points, count);
    const LocatedPoint *in_torso = torso ? find_in_space(arena, torso->space, points, count) : NULL;
    for (int p = 0; p < count; p++) {
        Probe *probe = &probes->probes[p];
        TRY(place(scene, &settings[p], &in_heart[p], in_torso ? &in_torso[p] : NULL, probe));
        if (probe->in_heart)
            probes->columns[probes->column_count++] = arena_format(arena, "%s.vm", probe->name);
        probes->columns[probes->column_count++] = arena_format(arena, "%s.u", probe->name);
    }
    return STATUS_OK;
}

static double value_at(const Probe *probe, const Space *space, const double *x) {
    return probe->found.here ? space_evaluate(space, x, probe->found.site).value : 0;
}

Status probes_read(const Probes *probes, Coupling *coupling, double *values) {
    if (!probes->count)
        return STATUS_OK;
    TRY(coupling_update_ghosts(coupling));
    const Heart *heart = coupling->heart;
    double *next = values;
    for (const Probe *probe = probes->probes; probe < probes->probes + probes->count; probe++)
        if (probe->in_heart) {
            *next++ = value_at(probe, heart->space, heart->v);
            *next++ = value_at(probe, heart->space, heart->u);
        } else {
            *next++ = value_at(probe, coupling->torso->space, coupling->torso->u);
        }
    comm_sum_array(&heart->space->layout->comm, values, probes->column_count);
    return STATUS_OK;
}
