// All that is known of the heart before time starts: where each point lies in the ventricles, which
// tissue each element belongs to, how its fibres run, and whether it is diseased.
#pragma once

#include "anatomy/lesions.h"
#include "anatomy/ventricles.h"
#include "base/setup_cache.h"

enum { MAX_TISSUES = UINT8_MAX };

typedef struct {
    const LocalMesh *local_mesh;
    MeshCoordinates coordinates;
    const Ventricles *ventricles; // NULL if the case has no [anatomy]
    const Tissue *tissues;
    int tissue_count;
    // For each local element; they mean nothing outside the heart.
    const uint8_t *element_tissues;
    const FibreFrame *frames;
    Lesions lesions;
    Checksum checksum; // of all that the coordinates and the frames depend on, besides the mesh
} Anatomy;

// The coordinates and the frames are kept in `cache`, which must belong to this mesh. The options'
// tissues must outlive the anatomy. Collective.
Status anatomy_create(Arena *arena, SetupCache *cache, const LocalMesh *local_mesh,
                      const AnatomyOptions *options, Report *report, Anatomy *anatomy);
// A healthy heart of one tissue, with the same frame in every element.
Anatomy anatomy_uniform(Arena *arena, MeshCoordinates coordinates, const Tissue *tissue,
                        FibreFrame frame);

// The local elements of one tissue, in rising order.
Index *anatomy_tissue_elements(Arena *arena, const Anatomy *anatomy, int tissue, Index *count);
// The coordinates of the centre of the heart's bounding box, taken to lie in the middle of the left
// ventricle's wall. Values that vary in space are judged there when one value has to stand for all.
Coordinates anatomy_middle(const Anatomy *anatomy);
