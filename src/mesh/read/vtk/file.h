// The pieces and arrays of a VTK file, legacy or XML. The parsers only note where each array's data
// lie, and an array is decoded when it is needed. In vtk/, a "cell" is VTK's word for an element.
#pragma once

#include "mesh/mesh.h"
#include "mesh/read/scanner.h"

enum { MAX_VTK_ARRAYS = 10000, MAX_VTK_PIECES = 10000, MAX_VTK_COMPONENTS = 1 << 20 };

typedef enum { VALUES_SIGNED, VALUES_UNSIGNED, VALUES_REAL, VALUES_OTHER } ValueKind;

typedef struct {
    ValueKind kind;
    int size; // in bytes
} ValueType;

// Bare bytes, as in a legacy file, have no header. Raw bytes and base64 have one, and may be
// compressed.
typedef enum { ENCODING_TEXT, ENCODING_BARE, ENCODING_RAW, ENCODING_BASE64 } Encoding;
typedef enum { COMPRESSOR_NONE, COMPRESSOR_ZLIB, COMPRESSOR_LZ4, COMPRESSOR_LZMA } Compressor;

typedef enum {
    ROLE_POINTS,
    ROLE_CONNECTIVITY,
    ROLE_OFFSETS,
    ROLE_TYPES,
    ROLE_POINT_DATA,
    ROLE_ELEMENT_DATA,
    ROLE_NONE
} ArrayRole;

// How one file stores its binary arrays.
typedef struct {
    bool big_endian;
    int header_size; // the bytes of each number in the header of an array
    Compressor compressor;
} BinaryFormat;

typedef struct {
    const char *name;
    ArrayRole role;
    int piece;
    ValueType type;
    int components;
    Encoding encoding;
    BinaryFormat binary_format; // set by vtk_add_array
    Scanner data;               // stands at the first value
    bool in_255ths;
} VtkArray;

// How the connectivity array is divided into cells.
typedef enum {
    ELEMENTS_BY_END,   // the offsets give the end of each cell
    ELEMENTS_BY_START, // they start with 0
    ELEMENTS_COUNTED   // there are no offsets; each cell starts with its number of nodes
} ElementLayout;

typedef struct {
    Index point_count, element_count;
    size_t connectivity_count; // only for ELEMENTS_COUNTED
} VtkPiece;

typedef struct {
    Arena *arena;
    Report *report;
    const char *path;
    size_t size;     // in bytes
    size_t *decoded; // counts the values decoded so far
    bool in_utf8;    // the text was converted, whatever it declares
    BinaryFormat binary_format;
    const char **sources; // the files of the pieces that a .pvtu lists
    int source_count;
    ElementLayout layout;
    VtkPiece *pieces;
    VtkArray *arrays; // in the order of their pieces
    int piece_count, array_count;
} VtkFile;

// The type with a name from either kind of file, such as "unsigned_char" or "UInt8".
ValueType vtk_value_type(Word name);
Status vtk_refuse_dataset(const VtkFile *file, InputLocation origin, const char *type);
Status vtk_add_array(VtkFile *file, VtkArray array);
// Gives NULL if there is no such array. A NULL name matches the first array with the role.
const VtkArray *vtk_find_array(const VtkFile *file, int piece, ArrayRole role, const char *name);
// The piece whose arrays stand for those of all. A piece without cells may lack its arrays.
int vtk_first_filled_piece(const VtkFile *file);
