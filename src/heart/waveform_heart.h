// A heart whose V_m is a waveform on a rhythm that is known beforehand. The eikonal and the
// prescribed model differ only in where they get the rhythm from.
#pragma once

#include "heart/heart.h"
#include "heart/waveform.h"

// The domain's space must be continuous.
Heart *waveform_heart_create(HeartDomain *domain, Rhythm rhythm);
