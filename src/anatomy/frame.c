#include "anatomy/frame.h"

const char *axis_name(Axis axis) {
    static const char *const names[AXES] = {
        [AXIS_ALONG] = "along", [AXIS_ACROSS] = "across", [AXIS_NORMAL] = "normal"};
    return names[axis];
}

static Vec3 in_dimension(int dimension, Vec3 direction) {
    for (int d = dimension; d < 3; d++)
        direction.x[d] = 0;
    return direction;
}

static Vec3 orthogonal_part(Vec3 unit, Vec3 direction) {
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
    const double length = vec3_norm(in_dimension(dimension, fibre));
    if (!(length > 0) || !isfinite(length))
        return false;
    const Vec3 along = vec3_unit(in_dimension(dimension, fibre));
    *frame = (FibreFrame){{along}};
    if (dimension == 2)
        frame->axes[AXIS_ACROSS] = (Vec3){{-along.x[1], along.x[0], 0}};
    if (dimension == 3) {
        Vec3 second = orthogonal_part(along, vec3_unit(sheet));
        if (!(vec3_norm(second) > 1e-6))
            second = orthogonal_part(along, furthest_axis(along));
        frame->axes[AXIS_ACROSS] = vec3_unit(second);
        frame->axes[AXIS_NORMAL] = vec3_cross(along, frame->axes[AXIS_ACROSS]);
    }
    return true;
}
