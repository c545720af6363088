// The checksum under which lead fields are kept. Stored files hold it, so it must never change.
#pragma once

#include "coupling/coupling.h"

// Of all that the fields depend on. It is the same on any number of ranks. Collective.
Checksum lead_field_checksum(const Coupling *coupling);
