// The prescribed heart, whose activation times come from a map in a file. Both functions are
// collective.
#pragma once

#include "heart/waveform_heart.h"

Status prescribed_heart_create(HeartDomain *domain, Heart **heart);
// One beat, in which each node has the times of the map's nearest sample.
Status prescribed_rhythm(Arena *arena, const Anatomy *anatomy, const ActivationOptions *options,
                         Report *report, Rhythm *rhythm);
