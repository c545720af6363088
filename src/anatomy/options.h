// What a case says about the structure of the heart: its surfaces, its tissues and its lesions.
#pragma once

#include "anatomy/tissue.h"

// The [anatomy] section.
typedef struct {
    bool given; // by the case, or by the program's own geometry
    InputLocation origin;
    NameList lv_endo, rv_endo, epi, base;
} SurfaceOptions;

typedef enum { LESION_SCAR, LESION_ISCHAEMIC } LesionKind;

// One [tissue.NAME] section.
typedef struct {
    const char *name;
    InputLocation origin;
    LesionKind kind;
    Field where;
    NameList regions;
    Field severity;
} LesionOptions;

typedef struct {
    SurfaceOptions surfaces;
    // The first tissue fills the heart, and each later one takes over the elements of its regions.
    const Tissue *tissues;
    const LesionOptions *lesions;
    int tissue_count, lesion_count;
} AnatomyOptions;
