// The memory that the machine and the batch system allow, and how much of it has been used.
#pragma once

#include "base/comm.h"

// The least memory that any rank can count on, in bytes: its share of its node's or its job's
// memory, or its own resource limit. Collective.
double machine_memory_per_rank(const Comm *comm);
// The memory limit of this process's control group (v1 or v2) in bytes, or INFINITY. /proc and /sys
// are read under `root`, which is "" outside tests.
double cgroup_memory_limit(const char *root);
// The largest resident size that this process has had, in bytes.
double peak_memory_bytes(void);
