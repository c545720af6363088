#include "heart/conduction/muscle.h"

#include "cell/ischaemia.h"

EikonalMedium medium_of_muscle(Arena *arena, const Anatomy *anatomy, const VectorLayout *layout) {
    const LocalMesh *local_mesh = anatomy->local_mesh;
    EikonalMedium medium = eikonal_medium_create(arena, local_mesh, layout);
    for (Index element = 0; element < local_mesh->mesh.element_count; element++) {
        if (local_mesh->materials[element] != MATERIAL_HEART ||
            lesions_scar(&anatomy->lesions, element))
            continue;
        double speeds[AXES];
        velocities_or_usual(anatomy->tissues[anatomy->element_tissues[element]].velocity, speeds);
        const double severity = lesions_ischaemia(&anatomy->lesions, element);
        for (int axis = 0; axis < AXES; axis++)
            speeds[axis] *= 1 - ISCHAEMIA_SLOWING * severity;
        eikonal_medium_add_anisotropic(&medium, element, anatomy->frames[element].axes, speeds);
    }
    return medium;
}
