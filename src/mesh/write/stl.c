#include "mesh/write/stl.h"

#include "mesh/simplex.h"

void stl_write(FILE *stream, const Vec3 *nodes, const Index *triangles, Index count) {
    fputs("solid\n", stream);
    for (const Index *corners = triangles; corners < triangles + 3 * count; corners += 3) {
        const Vec3 normal = vec3_unit(triangle_normal(nodes, corners));
        fprintf(stream, "facet normal %g %g %g\nouter loop\n", normal.x[0], normal.x[1],
                normal.x[2]);
        for (int k = 0; k < 3; k++) {
            const double *x = nodes[corners[k]].x;
            fprintf(stream, "vertex %.9g %.9g %.9g\n", x[0], x[1], x[2]);
        }
        fputs("endloop\nendfacet\n", stream);
    }
    fputs("endsolid\n", stream);
}
