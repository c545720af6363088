#include "mesh/read/vtk/decode.h"

#include "mesh/read/vtk/decompress.h"

#include <string.h>

// A limit against files that unpack to an absurd size. No two nodes or cells of a real mesh are the
// same, so even a regular grid under LZMA stays far below it.
enum { MOST_VALUES_PER_BYTE = 32, VALUES_IN_ANY_FILE = 1 << 16 };

typedef struct {
    const VtkFile *file;
    const VtkArray *array;
    const char *at;
    uint32_t bits; // of base64, read but not yet given out
    int bit_count;
} ArrayStream;

static Status refuse_damaged(const ArrayStream *stream, const char *how) {
    return REFUSE(stream->file->report, stream->array->data.origin,
                  "the array '%s' %s, so the file is cut off or damaged; copy or export it again",
                  stream->array->name, how);
}

static size_t bytes_left(const ArrayStream *stream) {
    return (size_t)(stream->array->data.end - stream->at);
}

static int base64_digit(char c) {
    if (c >= 'A' && c <= 'Z')
        return c - 'A';
    if (c >= 'a' && c <= 'z')
        return c - 'a' + 26;
    if (c >= '0' && c <= '9')
        return c - '0' + 52;
    return c == '+' ? 62 : c == '/' ? 63 : -1;
}

// Some writers encode the header apart from the data, so padding may come in the middle.
static Status read_base64(ArrayStream *stream, uint8_t *bytes, size_t count) {
    for (size_t made = 0; made < count;) {
        if (bytes_left(stream) == 0)
            return refuse_damaged(stream, "ends too soon");
        const char c = *stream->at++;
        const int digit = base64_digit(c);
        if (digit >= 0) {
            stream->bits = stream->bits << 6 | (uint32_t)digit;
            stream->bit_count += 6;
        } else if (c == '=') {
            stream->bit_count = 0;
        } else if (c != ' ' && (c < '\t' || c > '\r')) {
            return refuse_damaged(stream, "is not valid base64");
        }
        if (stream->bit_count >= 8) {
            stream->bit_count -= 8;
            bytes[made++] = (uint8_t)(stream->bits >> stream->bit_count);
        }
    }
    return STATUS_OK;
}

// Base64 is decoded into a new block of `arena`.
static Status read_bytes(Arena *arena, ArrayStream *stream, uint64_t count, const uint8_t **bytes) {
    if (count > bytes_left(stream))
        return refuse_damaged(stream, "ends too soon");
    if (stream->array->encoding == ENCODING_BASE64) {
        uint8_t *decoded = NEW(arena, uint8_t, count);
        *bytes = decoded;
        return read_base64(stream, decoded, count);
    }
    *bytes = (const uint8_t *)stream->at;
    stream->at += count;
    return STATUS_OK;
}

static uint64_t unsigned_at(const uint8_t *bytes, int size, bool big_endian) {
    uint64_t value = 0;
    for (int k = 0; k < size; k++)
        value = value << 8 | bytes[big_endian ? k : size - 1 - k];
    return value;
}

static double value_at(const uint8_t *bytes, ValueType type, bool big_endian) {
    const uint64_t bits = unsigned_at(bytes, type.size, big_endian);
    if (type.kind == VALUES_REAL) {
        const union {
            uint32_t bits;
            float value;
        } narrow = {(uint32_t)bits};
        const union {
            uint64_t bits;
            double value;
        } wide = {bits};
        return type.size == 4 ? narrow.value : wide.value;
    }
    const uint64_t sign = (uint64_t)1 << (8 * type.size - 1);
    if (type.kind == VALUES_SIGNED && bits & sign)
        return -(double)(sign - (bits - sign));
    return (double)bits;
}

static Status read_header(Arena *arena, ArrayStream *stream, uint64_t count, uint64_t **numbers) {
    const int size = stream->array->binary_format.header_size;
    const uint8_t *bytes;
    if (count > bytes_left(stream))
        return refuse_damaged(stream, "claims more blocks than it holds");
    TRY(read_bytes(arena, stream, count * size, &bytes));
    *numbers = NEW(arena, uint64_t, count);
    for (uint64_t i = 0; i < count; i++)
        (*numbers)[i] =
            unsigned_at(bytes + i * size, size, stream->array->binary_format.big_endian);
    return STATUS_OK;
}

static Status check_size(const ArrayStream *stream, double claimed, size_t needed) {
    if (claimed == (double)needed)
        return STATUS_OK;
    return refuse_damaged(stream, arena_format(stream->file->arena,
                                               "claims %.0f bytes where the mesh's size needs %zu",
                                               claimed, needed));
}

// The header has the number of blocks, the size of a block and of the last, then each one's
// compressed size.
static Status read_compressed(Arena *arena, ArrayStream *stream, size_t size,
                              const uint8_t **bytes) {
    uint64_t *header, *compressed;
    TRY(read_header(arena, stream, 3, &header));
    const uint64_t blocks = header[0], full = header[1], last = header[2] ? header[2] : full;
    TRY(check_size(stream, blocks ? (double)(blocks - 1) * (double)full + (double)last : 0, size));
    TRY(read_header(arena, stream, blocks, &compressed));
    uint8_t *whole = NEW(arena, uint8_t, size);
    for (uint64_t i = 0; i < blocks; i++) {
        const uint8_t *block;
        TRY(read_bytes(arena, stream, compressed[i], &block));
        if (!decompress(stream->array->binary_format.compressor, block, compressed[i],
                        whole + i * full, i + 1 < blocks ? full : last))
            return refuse_damaged(stream, "cannot be decompressed to the size that it claims");
    }
    *bytes = whole;
    return STATUS_OK;
}

static Status read_binary(Arena *arena, ArrayStream *stream, size_t size, const uint8_t **bytes) {
    if (stream->array->encoding != ENCODING_BARE) {
        if (stream->array->binary_format.compressor != COMPRESSOR_NONE)
            return read_compressed(arena, stream, size, bytes);
        uint64_t *claimed;
        TRY(read_header(arena, stream, 1, &claimed));
        // Some writers count the header too, or the bytes of the base64, and VTK lets them.
        if (*claimed < size)
            return check_size(stream, (double)*claimed, size);
    }
    return read_bytes(arena, stream, size, bytes);
}

static Status decode_binary(ArrayStream *stream, size_t count, double **values) {
    const VtkFile *file = stream->file;
    const ValueType type = stream->array->type;
    Arena *scratch = arena_create(file->arena);
    const uint8_t *bytes = (const uint8_t *)stream->at;
    TRY(read_binary(scratch, stream, count * type.size, &bytes));
    *values = NEW(file->arena, double, count);
    for (size_t i = 0; i < count; i++)
        (*values)[i] =
            value_at(bytes + i * type.size, type, stream->array->binary_format.big_endian);
    arena_destroy(scratch);
    return STATUS_OK;
}

// NaN and infinity are allowed here, since the array may turn out not to be needed.
static bool accept_not_finite(Scanner *scanner) {
    static const char *const words[] = {"nan", "-nan", "inf", "-inf"};
    for (int i = 0; i < LENGTH(words) && scan_has_word(scanner) && strchr("-nNiI", *scanner->at);
         i++)
        if (scan_accept(scanner, words[i]))
            return true;
    return false;
}

static Status decode_text(const ArrayStream *stream, size_t count, double **values) {
    if (count > (bytes_left(stream) + 1) / 2)
        return refuse_damaged(stream, "has fewer values than the header claims");
    Scanner scanner = stream->array->data;
    const char *what = arena_format(stream->file->arena, "a value of '%s'", stream->array->name);
    *values = NEW(stream->file->arena, double, count);
    for (size_t i = 0; i < count; i++) {
        if (accept_not_finite(&scanner))
            (*values)[i] = NAN;
        else
            TRY(scan_number(&scanner, what, &(*values)[i]));
        if (stream->array->in_255ths)
            (*values)[i] = round(255 * (*values)[i]);
    }
    if (scan_has_word(&scanner))
        return refuse_damaged(stream, "has more values than the header claims");
    return STATUS_OK;
}

Status vtk_decode(const VtkFile *file, const VtkArray *array, size_t count, double **values) {
    ArrayStream stream = {.file = file, .array = array, .at = array->data.at};
    if (array->type.kind == VALUES_OTHER)
        return REFUSE(file->report, array->data.origin,
                      "the array '%s' does not hold numbers; save it as integers or reals",
                      array->name);
    *file->decoded += count; // in total, since arrays may point to the same data
    if (*file->decoded > VALUES_IN_ANY_FILE + MOST_VALUES_PER_BYTE * file->size)
        return REFUSE(file->report, array->data.origin,
                      "the header claims %zu values for '%s', more than a mesh file of %zu bytes "
                      "can hold, so it is cut off or damaged; copy or export it again",
                      count, array->name, file->size);
    if (count == 0) {
        *values = NEW(file->arena, double, 0);
        return STATUS_OK;
    }
    return array->encoding == ENCODING_TEXT ? decode_text(&stream, count, values)
                                            : decode_binary(&stream, count, values);
}

Status vtk_values(const VtkFile *file, int piece, ArrayRole role, const char *name, size_t count,
                  double **values) {
    static const char *const contents[ROLE_NONE] = {"points",     "connectivity", "offsets",
                                                    "cell types", "point data",   "cell data"};
    const VtkArray *array = vtk_find_array(file, piece, role, name);
    if (!array && count > 0)
        return REFUSE(file->report, IN_FILE(file->path),
                      "the array of %s is missing, so the file is cut off or incomplete; copy or "
                      "export it again",
                      name ? name : contents[role]);
    if (array)
        return vtk_decode(file, array, count, values);
    *values = NEW(file->arena, double, 0);
    return STATUS_OK;
}
