// The linear systems that a case will solve, and how often.
#pragma once

#include "case/case.h"

// Collective.
Workload workload_of(const Case *settings, const LocalMesh *local_mesh);
