// profile.csv and profile.svg: the fields along the line of a 1D case, as they are now.
#pragma once

#include "run/run.h"

// Collective.
Status profile_stage(const Run *run);
