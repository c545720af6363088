// The local update of an eikonal solver on simplices, as in Fu, Kirby and Whitaker (2013), SIAM
// Journal on Scientific Computing 35, C473-C494. Let e_i be the edges from the target corner to the
// known ones, G their Gram matrix in units of travel time, and t_i the known times. A plane front
// arrives at the time T for which d_i = T - t_i satisfies
//     d^T G^-1 d = 1.
// Its ray comes from between the known corners if G^-1 d has no negative entry.
#include "fem/eikonal_element.h"

static double square(const EikonalElement *element, int a, int b) {
    return element->squares[eikonal_edge(a, b)];
}

static double product(const EikonalElement *element, int to, int a, int b) {
    return (square(element, to, a) + square(element, to, b) - square(element, a, b)) / 2;
}

// `ones` and `lags` are the adjugate of G times (1, 1, 1) and times t, whose first entry is zero.
static double plane_front(Vec3 ones, Vec3 lags, Vec3 t, double determinant) {
    const double a = ones.x[0] + ones.x[1] + ones.x[2], b = vec3_dot(ones, t);
    const double discriminant = b * b - a * (vec3_dot(lags, t) - determinant);
    if (!(discriminant > 0 && a > 0))
        return INFINITY;
    const double time = (b + sqrt(discriminant)) / a;
    const Vec3 ray = vec3_sub(vec3_scale(time, ones), lags);
    return ray.x[0] >= 0 && ray.x[1] >= 0 && ray.x[2] >= 0 ? time : INFINITY;
}

static double from_edge(const EikonalElement *element, const double *times, int a, int b, int to) {
    const double aa = square(element, to, a), bb = square(element, to, b);
    const double ab = product(element, to, a, b), lag = times[b] - times[a];
    return plane_front((Vec3){{bb - ab, aa - ab}}, (Vec3){{-ab * lag, aa * lag}}, (Vec3){{0, lag}},
                       aa * bb - ab * ab);
}

static double from_face(const EikonalElement *element, const double *times, int a, int b, int c,
                        int to) {
    const double ab = product(element, to, a, b), ac = product(element, to, a, c);
    const double bc = product(element, to, b, c);
    const Vec3 rows[3] = {{{square(element, to, a), ab, ac}},
                          {{ab, square(element, to, b), bc}},
                          {{ac, bc, square(element, to, c)}}};
    const Vec3 first = vec3_cross(rows[1], rows[2]), second = vec3_cross(rows[2], rows[0]);
    const Vec3 third = vec3_cross(rows[0], rows[1]);
    const Vec3 t = {{0, times[b] - times[a], times[c] - times[a]}};
    return plane_front(vec3_add(first, vec3_add(second, third)),
                       vec3_add(vec3_scale(t.x[1], second), vec3_scale(t.x[2], third)), t,
                       vec3_dot(rows[0], first));
}

double eikonal_element_update(const EikonalElement *element, const double times[MAX_CORNERS],
                              int from, int to) {
    int known[MAX_CORNERS], count = 0;
    for (int corner = 0; corner < element->corners; corner++)
        if (corner != from && corner != to && times[corner] < INFINITY)
            known[count++] = corner;
    // The time is a convex function of where the ray starts. So if a ray from within the face
    // exists, no ray from its edges is earlier.
    double delay = count == 2 ? from_face(element, times, from, known[0], known[1], to) : INFINITY;
    if (delay < INFINITY)
        return times[from] + delay;
    delay = sqrt(square(element, to, from));
    for (int k = 0; k < count; k++) {
        const double other = from_edge(element, times, from, known[k], to);
        delay = other < delay ? other : delay;
    }
    return times[from] + delay;
}
