// Fibre and sheet directions in the order in which a file lists them.
#pragma once

#include "base/types.h"

typedef struct {
    Index count;
    Vec3 *fibres, *sheets; // not normalised; `sheets` may be NULL
    bool at_nodes;         // there is one for each node, and not for each element
} FibreFile;
