#include "anatomy/fibres.h"

static Vec3 within(int dimension, Vec3 direction) {
    for (int d = dimension; d < 3; d++)
        direction.x[d] = 0;
    return direction;
}

static Vec3 across(Vec3 unit, Vec3 direction) {
    return vec3_sub(direction, vec3_scale(vec3_dot(direction, unit), unit));
}

// The coordinate axis that is furthest from `unit`.
static Vec3 furthest_axis(Vec3 unit) {
    int least = 0;
    for (int d = 1; d < 3; d++)
        if (fabs(unit.x[d]) < fabs(unit.x[least]))
            least = d;
    Vec3 axis = {{0}};
    axis.x[least] = 1;
    return axis;
}

bool frame_complete(int dimension, Vec3 fibre, Vec3 sheet, FibreFrame *frame) {
    const double length = vec3_norm(within(dimension, fibre));
    if (!(length > 0) || !isfinite(length))
        return false;
    const Vec3 along = vec3_unit(within(dimension, fibre));
    *frame = (FibreFrame){{along}};
    if (dimension == 2)
        frame->axes[AXIS_ACROSS] = (Vec3){{-along.x[1], along.x[0], 0}};
    if (dimension == 3) {
        Vec3 second = across(along, vec3_unit(sheet));
        if (!(vec3_norm(second) > 1e-6))
            second = across(along, furthest_axis(along));
        frame->axes[AXIS_ACROSS] = vec3_unit(second);
        frame->axes[AXIS_NORMAL] = vec3_cross(along, frame->axes[AXIS_ACROSS]);
    }
    return true;
}

static Status sample_direction(const Field fields[3], const Coordinates *place, Report *report,
                               Vec3 *direction) {
    for (int d = 0; d < 3; d++)
        if (fields[d].given)
            TRY(field_sample(&fields[d], place, 1, 0, report, &direction->x[d]));
    return STATUS_OK;
}

Status fibres_from_directions(const FibreOptions *settings, const LocalMesh *local_mesh,
                              Report *report, Anatomy *anatomy) {
    const Mesh *mesh = &local_mesh->mesh;
    const bool by_formula = settings->direction[0].given;
    for (Index element = 0; element < mesh->element_count; element++) {
        if (local_mesh->materials[element] != MATERIAL_HEART)
            continue;
        const Coordinates place = anatomy_place(anatomy, mesh, element, NULL);
        Vec3 fibre = {{1, 0, 0}}, sheet = {{0}};
        if (mesh->fibres && !by_formula) {
            fibre = mesh->fibres[element];
            sheet = mesh->sheets ? mesh->sheets[element] : sheet;
        }
        TRY(sample_direction(settings->direction, &place, report, &fibre));
        TRY(sample_direction(settings->sheet, &place, report, &sheet));
        if (!frame_complete(mesh->dimension, fibre, sheet, &anatomy->frames[element]))
            return REFUSE(report, by_formula ? settings->direction[0].origin : settings->origin,
                          "the fibre direction is zero in the mesh's %d dimensions at (%g, %g, "
                          "%g); give a direction at every point of the heart",
                          mesh->dimension, place.position.x[0], place.position.x[1],
                          place.position.x[2]);
    }
    return STATUS_OK;
}
