#include "heart/models.h"

#include "heart/eikonal/eikonal.h"
#include "heart/prescribed/prescribed.h"
#include "heart/reaction_diffusion/calibration.h"
#include "heart/reaction_diffusion/reaction_diffusion.h"

typedef struct {
    // Finds the factors on the conductivities that give the tissues their velocities; or NULL if
    // the model's velocities do not come from its conductivities.
    Status (*calibrate)(Arena *arena, const SolverContext *context, const Anatomy *anatomy,
                        const HeartOptions *options, const AxisScales **scales);
    Status (*create)(HeartDomain *domain, Heart **heart);
} ModelConstructor;

static const ModelConstructor models[] = {
    [HEART_BIDOMAIN] = {velocity_calibrate, reaction_diffusion_create},
    [HEART_MONODOMAIN] = {velocity_calibrate, reaction_diffusion_create},
    [HEART_EIKONAL] = {NULL, eikonal_heart_create},
    [HEART_PRESCRIBED] = {NULL, prescribed_heart_create},
};

Status heart_create(Arena *arena, const SolverContext *context, const Anatomy *anatomy,
                    const HeartOptions *options, Heart **heart) {
    const ModelConstructor *model = &models[options->model];
    const AxisScales *scales = NULL;
    timers_switch(context->timers, STAGE_ANATOMY);
    if (model->calibrate)
        TRY(model->calibrate(arena, context, anatomy, options, &scales));
    timers_switch(context->timers, STAGE_ASSEMBLY);
    HeartDomain *domain = NULL;
    TRY(heart_domain_create(arena, context, anatomy, options, scales, &domain));
    return model->create(domain, heart);
}
