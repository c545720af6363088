// The compressors of VTK's XML files.
#pragma once

#include "mesh/read/vtk/file.h"

// Returns true if the block is valid, and unpacks to exactly `size` bytes.
bool decompress(Compressor compressor, const uint8_t *block, size_t block_size, uint8_t *bytes,
                size_t size);
