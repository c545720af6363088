// What a case says about the torso.
#pragma once

#include "fem/options.h"

// One [torso.NAME] section.
typedef struct {
    const char *name;
    NameList regions;
    Field sigma;
} TorsoTissueOptions;

typedef struct {
    const TorsoTissueOptions *tissues; // in the order of the local mesh's materials
    int tissue_count;
    BoundaryList boundaries;
} TorsoOptions;
