#include "run/probes.h"

// A point on a curved surface lies a little outside the mesh's flat faces. These are the distances,
// in edges of the nearest element, within which it counts as on the heart, and as on the body.
static const double ON_THE_HEART = 0.05, ON_THE_BODY = 0.25;

static Status place(const LocalMesh *local_mesh, const ProbeOptions *options,
                    const LocatedPoint *in_heart, const LocatedPoint *in_torso, Report *report,
                    Probe *probe) {
    const bool heart = in_heart->distance <= ON_THE_HEART * in_heart->edge || !in_torso ||
                       in_heart->distance <= in_torso->distance;
    *probe = (Probe){options->name, heart, heart ? *in_heart : *in_torso};
    if (probe->location.distance <= ON_THE_BODY * probe->location.edge)
        return STATUS_OK;
    const Box box = local_mesh->global.box;
    return REFUSE(report, options->point.origin,
                  "the probe %s lies outside the mesh, %.3g from it; the heart and torso span x = "
                  "%g to %g, y = %g to %g, z = %g to %g in the mesh's unit: move it inside",
                  options->name, probe->location.distance, box.low.x[0], box.high.x[0],
                  box.low.x[1], box.high.x[1], box.low.x[2], box.high.x[2]);
}

Status probes_create(Arena *arena, const ProbeOptions *options, int count,
                     const FunctionSpace *heart, const FunctionSpace *torso, Report *report,
                     Probes *probes) {
    const LocalMesh *local_mesh = heart->local_mesh;
    *probes = (Probes){.probes = NEW(arena, Probe, count),
                       .columns = NEW(arena, const char *, 2 * count),
                       .count = count,
                       .in_heart = point_set_create(arena, heart)};
    Vec3 *points = NEW(arena, Vec3, count);
    for (int p = 0; p < count; p++) {
        TRY(point_check_dimension(&local_mesh->mesh, &options[p].point, report));
        points[p] = options[p].point.position;
    }
    const LocatedPoint *in_heart = find_in_space(arena, heart, points, count);
    const LocatedPoint *in_torso = torso ? find_in_space(arena, torso, points, count) : NULL;
    for (int p = 0; p < count; p++) {
        Probe *probe = &probes->probes[p];
        TRY(place(local_mesh, &options[p], &in_heart[p], in_torso ? &in_torso[p] : NULL, report,
                  probe));
        if (probe->in_heart) {
            point_set_add(arena, &probes->in_heart, &probe->location, p);
            probes->columns[probes->column_count++] = arena_format(arena, "%s.vm", probe->name);
        }
        probes->columns[probes->column_count++] = arena_format(arena, "%s.u", probe->name);
    }
    return STATUS_OK;
}

Status probes_read(const Probes *probes, Coupling *coupling, double *values) {
    if (!probes->count)
        return STATUS_OK;
    TRY(coupling_update_ghosts(coupling));
    const Heart *heart = coupling->heart;
    double *next = values;
    for (const Probe *probe = probes->probes; probe < probes->probes + probes->count; probe++)
        if (probe->in_heart) {
            *next++ = located_value(&probe->location, heart->space, heart->v);
            *next++ = located_value(&probe->location, heart->space, heart->u);
        } else {
            *next++ = located_value(&probe->location, coupling->torso->space, coupling->torso->u);
        }
    comm_sum_array(&heart->space->layout->comm, values, probes->column_count);
    return STATUS_OK;
}
