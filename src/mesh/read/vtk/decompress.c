#include "mesh/read/vtk/decompress.h"

#include <lz4.h>
#include <lzma.h>
#include <zlib.h>

// This is twice the memory that the strongest preset needs.
static const uint64_t LZMA_MEMORY = 128 << 20;

bool decompress(Compressor compressor, const uint8_t *block, size_t block_size, uint8_t *bytes,
                size_t size) {
    if (compressor == COMPRESSOR_ZLIB) {
        uLongf made = size;
        return uncompress(bytes, &made, block, block_size) == Z_OK && made == size;
    }
    if (compressor == COMPRESSOR_LZ4)
        return block_size <= LZ4_MAX_INPUT_SIZE && size <= LZ4_MAX_INPUT_SIZE &&
               LZ4_decompress_safe((const char *)block, (char *)bytes, (int)block_size,
                                   (int)size) == (int)size;
    uint64_t memory = LZMA_MEMORY;
    size_t used = 0, made = 0;
    return lzma_stream_buffer_decode(&memory, 0, NULL, block, &used, block_size, bytes, &made,
                                     size) == LZMA_OK &&
           made == size;
}
