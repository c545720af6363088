#include "heart/conduction/muscle.h"

// In cm/ms. docs/heart.md gives the sources.
static const double USUAL_ALONG = 0.06, USUAL_ANISOTROPY = 2;
// The share of its speed that severely ischaemic muscle loses.
static const double ISCHAEMIC_SLOWING = 0.25;

static void find_speeds(const double asked[AXES], double speeds[AXES]) {
    speeds[AXIS_ALONG] = asked[AXIS_ALONG] > 0 ? asked[AXIS_ALONG] : USUAL_ALONG;
    speeds[AXIS_ACROSS] =
        asked[AXIS_ACROSS] > 0 ? asked[AXIS_ACROSS] : speeds[AXIS_ALONG] / USUAL_ANISOTROPY;
    speeds[AXIS_NORMAL] = asked[AXIS_NORMAL] > 0 ? asked[AXIS_NORMAL] : speeds[AXIS_ACROSS];
}

EikonalMedium medium_of_muscle(Arena *arena, const HeartSettings *settings,
                               const LocalMesh *local_mesh, const Anatomy *anatomy,
                               const Layout *layout) {
    EikonalMedium medium = eikonal_medium_create(arena, local_mesh, layout);
    double healthy[AXES], speeds[AXES];
    find_speeds(settings->velocity, healthy);
    for (Index element = 0; element < local_mesh->mesh.element_count; element++) {
        if (local_mesh->materials[element] != MATERIAL_HEART ||
            (anatomy->scar && anatomy->scar[element]))
            continue;
        const double severity = anatomy->ischaemia ? anatomy->ischaemia[element] : 0;
        for (int axis = 0; axis < AXES; axis++)
            speeds[axis] = healthy[axis] * (1 - ISCHAEMIC_SLOWING * severity);
        eikonal_medium_add_anisotropic(&medium, element, &anatomy->frames[element], speeds);
    }
    return medium;
}
