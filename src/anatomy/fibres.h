// The axes of the tissue in each element of the heart.
#pragma once

#include "anatomy/anatomy.h"

// The frame whose first axis is along `fibre`, and whose second is the part of `sheet` across it.
// Any second axis serves if `sheet` has no such part. False if the fibre has no direction within
// the dimension.
bool frame_complete(int dimension, Vec3 fibre, Vec3 sheet, FibreFrame *frame);

// Fills the frames from the formulas of [fibres], or from the file that the mesh came with.
// Not collective.
Status fibres_from_directions(const FibreOptions *settings, const LocalMesh *local_mesh,
                              Report *report, Anatomy *anatomy);
