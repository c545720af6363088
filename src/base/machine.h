// What the machine offers.
#pragma once

#include "base/comm.h"

// The least memory that any rank can count on, in bytes: its share of its node's or its job's, or
// its own limit. Collective.
double machine_memory_per_rank(const Comm *comm);
// The most memory that this process has held.
double peak_memory_bytes(void);
