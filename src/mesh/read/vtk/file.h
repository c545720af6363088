// The arrays of a VTK file, legacy or XML. Only those that are asked for are decoded.
#pragma once

#include "mesh/mesh.h"
#include "mesh/read/fibre_file.h"
#include "mesh/read/scanner.h"

enum { MAX_VTK_ARRAYS = 10000, MAX_VTK_PIECES = 10000, MAX_VTK_COMPONENTS = 1 << 20 };

typedef enum { VALUES_SIGNED, VALUES_UNSIGNED, VALUES_REAL, VALUES_OTHER } ValueKind;

typedef struct {
    ValueKind kind;
    int size; // in bytes
} ValueType;

// Bare bytes have no header. Raw bytes and base64 have one, and may be compressed.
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

typedef struct {
    const char *name;
    ArrayRole role;
    int piece;
    ValueType type;
    int components;
    Encoding encoding;
    Scanner data; // from where its values start
    bool in_255ths;
} VtkArray;

// How the nodes of the cells are told apart.
typedef enum {
    ELEMENTS_BY_END,   // the offsets give the end of each cell
    ELEMENTS_BY_START, // they start with 0
    ELEMENTS_COUNTED   // there are no offsets; each cell starts with its number of nodes
} ElementLayout;

typedef struct {
    Index point_count, element_count;
    size_t connectivity_count; // if the layout is CELLS_COUNTED
} VtkPiece;

typedef struct {
    Arena *arena;
    Report *report;
    const char *path;
    size_t size;     // in bytes
    size_t *decoded; // how many values have been, so far
    bool in_utf8;    // it has been converted, whatever it declares
    bool big_endian;
    int header_size; // of each number in the header of a binary array
    Compressor compressor;
    ElementLayout layout;
    VtkPiece *pieces;
    VtkArray *arrays; // in the order of their pieces
    int piece_count, array_count;
} VtkFile;

// Tells the two kinds apart by their contents.
Status vtk_file_read(Arena *arena, const char *path, Origin named_at, Report *report,
                     VtkFile *file);
Status vtk_parse_legacy(Bytes bytes, VtkFile *file);
Status vtk_parse_xml(Bytes bytes, VtkFile *file);

// From a name of either kind of file, such as "unsigned_char" or "UInt8".
ValueType vtk_value_type(Word name);
Status vtk_refuse_dataset(const VtkFile *file, Origin origin, const char *type);
Status vtk_add_array(VtkFile *file, VtkArray array);
// With a NULL name, the first that has the role. NULL if there is none.
const VtkArray *vtk_find_array(const VtkFile *file, int piece, ArrayRole role, const char *name);
// Refuses an array that does not have `count` values, before it takes memory for them.
Status vtk_decode(const VtkFile *file, const VtkArray *array, size_t count, double **values);
// Finds an array, refuses its absence, and decodes it.
Status vtk_values(const VtkFile *file, int piece, ArrayRole role, const char *name, size_t count,
                  double **values);

// The name of the cell array that holds the regions, or NULL if there is none. `wanted` may be
// NULL. With `listing`, a choice between several is made with a warning, not refused.
Status vtk_choose_regions(const VtkFile *file, const char *wanted, bool listing, const char **name);
Status vtk_read_fibres(const VtkFile *file, FibreFile *fibre_file);
