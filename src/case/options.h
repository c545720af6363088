// Hands each module its own options from a case. The results point into the case, which must
// outlive them. No module below this folder sees a whole case.
#pragma once

#include "case/case.h"

LocalMeshOptions case_body_plan(Arena *arena, const Case *settings);
// A case file describes one tissue, which fills the heart.
AnatomyOptions case_anatomy_options(Arena *arena, const Case *settings);
HeartOptions case_heart_options(const Case *settings);
TorsoOptions case_torso_options(const Case *settings);
// With no store for lead fields.
CouplingOptions case_coupling_options(const Case *settings);
