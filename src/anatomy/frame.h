// The local axes of cardiac muscle: along the fibres, across them within the sheet, and normal to
// the sheet.
#pragma once

#include "base/types.h"

typedef enum { AXIS_ALONG, AXIS_ACROSS, AXIS_NORMAL, AXES } Axis;

// Orthonormal within the mesh's dimension; further axes are zero.
typedef struct {
    Vec3 axes[AXES];
} FibreFrame;

// "along", "across" or "normal", as in the names of keys and outputs.
const char *axis_name(Axis axis);

// The frame whose first axis is along `fibre`, and whose second is the part of `sheet` that is
// orthogonal to it. Any second axis serves if `sheet` has no such part. Returns false if the fibre
// has no direction within the dimension.
bool frame_complete(int dimension, Vec3 fibre, Vec3 sheet, FibreFrame *frame);
