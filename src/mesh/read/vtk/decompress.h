// The compressors of VTK's XML files.
#pragma once

#include "mesh/read/vtk/file.h"

// True if the block is sound, and holds exactly `size` bytes.
bool decompress(Compressor compressor, const uint8_t *block, size_t block_size, uint8_t *bytes,
                size_t size);
