// Scar and ischaemia.
#pragma once

#include "anatomy/options.h"
#include "fem/coordinates.h"

// For each local element. An array is NULL if the case has no lesion of its kind.
typedef struct {
    bool *scar;
    double *ischaemia; // from 0 (healthy) to 1 (severe)
} Lesions;

// Where two lesions overlap, the later one wins. Refuses one that covers nothing. Collective.
Status lesions_mark(Arena *arena, const LesionOptions *options, int count,
                    const MeshCoordinates *coordinates, Report *report, Lesions *lesions);

static inline bool lesions_scar(const Lesions *lesions, Index element) {
    return lesions->scar && lesions->scar[element];
}

static inline double lesions_ischaemia(const Lesions *lesions, Index element) {
    return lesions->ischaemia ? lesions->ischaemia[element] : 0;
}

// For each local node; the values are right at the owned ones.
typedef struct {
    bool *excitable;   // a heart node with an element that is not scar
    double *ischaemia; // the mean over those elements
} NodeHealth;

NodeHealth lesions_at_nodes(Arena *arena, const LocalMesh *local_mesh, const Lesions *lesions);
