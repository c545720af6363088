#include "anatomy/fibres.h"

static Status sample_direction(const Field fields[3], const Coordinates *point, Report *report,
                               Vec3 *direction) {
    for (int d = 0; d < 3; d++)
        if (fields[d].given)
            TRY(field_sample(&fields[d], point, 1, 0, report, &direction->x[d]));
    return STATUS_OK;
}

Status fibres_from_directions(const FibreOptions *options, const MeshCoordinates *coordinates,
                              const Index *elements, Index count, Report *report,
                              FibreFrame *frames) {
    const Mesh *mesh = &coordinates->local_mesh->mesh;
    const bool by_formula = options->direction[0].given;
    for (Index k = 0; k < count; k++) {
        const Index element = elements[k];
        const Coordinates centroid = coordinates_in_element(coordinates, element, NULL);
        Vec3 fibre = {{1, 0, 0}}, sheet = {{0}};
        if (mesh->fibres && !by_formula) {
            fibre = mesh->fibres[element];
            sheet = mesh->sheets ? mesh->sheets[element] : sheet;
        }
        TRY(sample_direction(options->direction, &centroid, report, &fibre));
        TRY(sample_direction(options->sheet, &centroid, report, &sheet));
        const double *x = centroid.position.x;
        if (!frame_complete(mesh->dimension, fibre, sheet, &frames[element]))
            return REFUSE(report, by_formula ? options->direction[0].origin : options->origin,
                          "the fibre direction is zero in the mesh's %d dimensions at (%g, %g, "
                          "%g); give a direction at every point of the heart",
                          mesh->dimension, x[0], x[1], x[2]);
    }
    return STATUS_OK;
}
