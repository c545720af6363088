// The eikonal heart, whose activation times follow from conduction velocities. Both functions are
// collective.
#pragma once

#include "heart/waveform_heart.h"

Status eikonal_heart_create(HeartDomain *domain, Heart **heart);
// The beats that the conduction system and the stimuli start before the run ends.
Status eikonal_rhythm(Arena *arena, const Anatomy *anatomy, const HeartOptions *options,
                      Report *report, Rhythm *rhythm);
