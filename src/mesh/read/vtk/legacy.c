// Finds the arrays of a legacy VTK file, of version 5.1 or earlier, in text or binary.
#include "mesh/read/vtk/file.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    VtkFile *file;
    Scan scan;
    bool binary;
    ArrayRole role; // of the attributes that follow
    Index tuples;   // in each of them
} Legacy;

// "fibre%20angle" is "fibre angle".
static const char *read_name(Legacy *legacy) {
    const Word word = scan_word(&legacy->scan);
    char *name = NEW(legacy->file->arena, char, word.length + 1), *end = name;
    for (size_t i = 0; i < word.length; i++) {
        char digits[3] = "";
        if (word.start[i] == '%' && i + 2 < word.length)
            memcpy(digits, word.start + i + 1, 2);
        const bool escaped = strspn(digits, "0123456789abcdefABCDEF") == 2;
        *end++ = escaped ? (char)strtol(digits, NULL, 16) : word.start[i];
        i += escaped ? 2 : 0;
    }
    return name;
}

// In binary, the top two bits of a string's length say how many bytes that length has.
static Status skip_strings(Legacy *legacy, size_t count) {
    Scan *scan = &legacy->scan;
    for (size_t i = 0; i < count; i++) {
        if (scan->at == scan->end)
            return scan_refuse(scan, (Word){scan->at, 0}, "a string");
        if (!legacy->binary) {
            scan_skip_line(scan);
            continue;
        }
        const size_t size = 8U >> ((unsigned char)*scan->at >> 6);
        const char *bytes;
        TRY(scan_bytes(scan, "bytes", size, 1, &bytes));
        size_t length = bytes[0] & 0x3f;
        for (size_t k = 1; k < size; k++)
            length = length << 8 | (unsigned char)bytes[k];
        TRY(scan_bytes(scan, "bytes", length, 1, &bytes));
    }
    return STATUS_OK;
}

static Status skip_values(Legacy *legacy, Word type, size_t count, const char *name) {
    Scan *scan = &legacy->scan;
    const char *what = arena_format(legacy->file->arena, "values of '%s'", name), *bytes;
    if (word_is(type, "string") || word_is(type, "utf8_string"))
        return skip_strings(legacy, count);
    const int size = vtk_value_type(type).size;
    if (size == 0 && !word_is(type, "bit"))
        return scan_refuse(scan, type, "a type such as int or float");
    if (legacy->binary)
        return scan_bytes(scan, what, size ? count : (count + 7) / 8, size ? size : 1, &bytes);
    for (size_t i = 0; i < count; i++)
        if (scan_word(scan).length == 0)
            return REFUSE(scan->report, IN_FILE(scan->origin.file),
                          "the header claims %zu %s, but the file ends after %zu, so it is cut "
                          "off; copy or export it again",
                          count, what, i);
    return STATUS_OK;
}

static bool line_is_empty(Scan scan) {
    scan.by_rows = true;
    return !scan_has_word(&scan);
}

// It ends with an empty line, but components without a name are empty lines too.
static void skip_metadata(Scan *scan, int components) {
    if (!scan_accept(scan, "METADATA"))
        return;
    for (scan_skip_line(scan); !line_is_empty(*scan); scan_skip_line(scan))
        if (scan_accept(scan, "COMPONENT_NAMES"))
            for (int k = 0; k < components && scan->at < scan->end; k++)
                scan_skip_line(scan);
}

// The values start on the next line.
static Status add_array(Legacy *legacy, const char *name, ArrayRole role, Word type, Index tuples,
                        int components) {
    Scan *scan = &legacy->scan;
    if (legacy->binary || line_is_empty(*scan))
        scan_skip_line(scan);
    const Encoding encoding = legacy->binary ? ENCODING_BARE : ENCODING_TEXT;
    VtkArray array = {name, role, 0, vtk_value_type(type), components, encoding, *scan, false};
    TRY(skip_values(legacy, type, (size_t)tuples * components, name));
    array.data.end = scan->at;
    skip_metadata(scan, components);
    return vtk_add_array(legacy->file, array);
}

static Word word_of(const char *text) {
    return (Word){text, strlen(text)};
}

static Status read_components(Scan *scan, int *components) {
    int64_t count;
    TRY(scan_integer(scan, "a number of components", 1, MAX_VTK_COMPONENTS, &count));
    *components = (int)count;
    return STATUS_OK;
}

static Status read_points(Legacy *legacy) {
    Index *count = &legacy->file->pieces->point_count;
    TRY(scan_count(&legacy->scan, "points", MAX_NODES, 3, count));
    return add_array(legacy, "POINTS", ROLE_POINTS, scan_word(&legacy->scan), *count, 3);
}

static Status read_elements(Legacy *legacy) {
    Scan *scan = &legacy->scan;
    VtkPiece *piece = legacy->file->pieces;
    Index count, entries;
    TRY(scan_count(scan, "cells", MAX_ELEMENTS, 2, &count));
    TRY(scan_count(scan, "entries of cells", INT32_MAX, 1, &entries));
    const bool counted = !scan_accept(scan, "OFFSETS");
    legacy->file->layout = counted ? ELEMENTS_COUNTED : ELEMENTS_BY_START;
    piece->element_count = counted || count == 0 ? count : count - 1;
    piece->connectivity_count = entries;
    if (counted)
        return add_array(legacy, "CELLS", ROLE_CONNECTIVITY, word_of("int"), entries, 1);
    TRY(add_array(legacy, "OFFSETS", ROLE_OFFSETS, scan_word(scan), count, 1));
    if (!scan_accept(scan, "CONNECTIVITY"))
        return scan_refuse(scan, scan_word(scan), "CONNECTIVITY");
    return add_array(legacy, "CONNECTIVITY", ROLE_CONNECTIVITY, scan_word(scan), entries, 1);
}

// A count that must repeat an earlier one.
static Status read_same_count(Legacy *legacy, const char *things, Index earlier) {
    TRY(scan_count(&legacy->scan, things, MAX_ELEMENTS, 0, &legacy->tuples));
    if (legacy->tuples != earlier)
        return REFUSE(legacy->file->report, legacy->scan.origin,
                      "this section is for %d %s, but the file has %d; export it again",
                      legacy->tuples, things, earlier);
    return STATUS_OK;
}

static Status read_field(Legacy *legacy) {
    Scan *scan = &legacy->scan;
    Index count, tuples;
    scan_word(scan);
    TRY(scan_count(scan, "arrays", MAX_VTK_ARRAYS, 2, &count));
    for (Index i = 0; i < count; i++) {
        if (scan_accept(scan, "NULL_ARRAY"))
            continue;
        const char *name = read_name(legacy);
        int components;
        TRY(read_components(scan, &components));
        TRY(scan_count(scan, "tuples", INT32_MAX, 0, &tuples));
        const ArrayRole role = tuples == legacy->tuples ? legacy->role : ROLE_NONE;
        TRY(add_array(legacy, name, role, scan_word(scan), tuples, components));
    }
    return STATUS_OK;
}

static Status read_scalars(Legacy *legacy) {
    Scan *scan = &legacy->scan;
    const char *name = read_name(legacy);
    const Word type = scan_word(scan);
    int components = 1;
    if (!line_is_empty(*scan))
        TRY(read_components(scan, &components));
    if (scan_accept(scan, "LOOKUP_TABLE"))
        scan_word(scan);
    return add_array(legacy, name, legacy->role, type, legacy->tuples, components);
}

// VTK writes scalars of the type unsigned char as colours: bytes, or in text 255ths.
static Status read_colours(Legacy *legacy) {
    const char *name = read_name(legacy);
    int components;
    TRY(read_components(&legacy->scan, &components));
    TRY(add_array(legacy, name, legacy->role, word_of("unsigned_char"), legacy->tuples,
                  components));
    legacy->file->arrays[legacy->file->array_count - 1].in_255ths = !legacy->binary;
    return STATUS_OK;
}

static Status read_attribute(Legacy *legacy, Word keyword) {
    static const struct {
        const char *keyword;
        int components; // 0 if they are given
    } kinds[] = {
        {"VECTORS", 3},    {"NORMALS", 3},      {"TENSORS", 9},    {"TENSORS6", 6},
        {"GLOBAL_IDS", 1}, {"PEDIGREE_IDS", 1}, {"EDGE_FLAGS", 1}, {"TEXTURE_COORDINATES", 0}};
    Scan *scan = &legacy->scan;
    if (word_is(keyword, "LOOKUP_TABLE")) {
        const char *name = read_name(legacy);
        Index colours;
        TRY(scan_count(scan, "colours", INT32_MAX, 4, &colours));
        return add_array(legacy, name, ROLE_NONE, word_of("unsigned_char"), colours, 4);
    }
    for (int i = 0; i < LENGTH(kinds); i++) {
        if (!word_is(keyword, kinds[i].keyword))
            continue;
        const char *name = read_name(legacy);
        int components = kinds[i].components;
        if (components == 0)
            TRY(read_components(scan, &components));
        return add_array(legacy, name, legacy->role, scan_word(scan), legacy->tuples, components);
    }
    return scan_refuse(scan, keyword, "a keyword such as CELLS or CELL_DATA");
}

static Status read_section(Legacy *legacy, Word keyword) {
    const VtkPiece *piece = legacy->file->pieces;
    if (word_is(keyword, "POINTS") && !vtk_find_array(legacy->file, 0, ROLE_POINTS, NULL))
        return read_points(legacy);
    if (word_is(keyword, "CELLS") && !vtk_find_array(legacy->file, 0, ROLE_CONNECTIVITY, NULL))
        return read_elements(legacy);
    if (word_is(keyword, "CELL_TYPES")) {
        TRY(read_same_count(legacy, "cells", piece->element_count));
        return add_array(legacy, "CELL_TYPES", ROLE_TYPES, word_of("int"), legacy->tuples, 1);
    }
    if (word_is(keyword, "CELL_DATA")) {
        legacy->role = ROLE_ELEMENT_DATA;
        TRY(read_same_count(legacy, "cells", piece->element_count));
        if (!scan_has_word(&legacy->scan))
            return REFUSE(legacy->file->report, legacy->scan.origin,
                          "no array follows CELL_DATA, so the file is cut off; copy or export it "
                          "again");
        return STATUS_OK;
    }
    if (word_is(keyword, "POINT_DATA")) {
        legacy->role = ROLE_POINT_DATA;
        return read_same_count(legacy, "points", piece->point_count);
    }
    if (word_is(keyword, "FIELD"))
        return read_field(legacy);
    if (word_is(keyword, "SCALARS"))
        return read_scalars(legacy);
    return word_is(keyword, "COLOR_SCALARS") ? read_colours(legacy)
                                             : read_attribute(legacy, keyword);
}

Status vtk_parse_legacy(Bytes bytes, VtkFile *file) {
    Legacy legacy = {file, scan_over(bytes, file->path, file->report), .role = ROLE_NONE};
    Scan *scan = &legacy.scan;
    scan_has_word(scan);
    scan_skip_line(scan); // the version
    scan_skip_line(scan); // the title
    legacy.binary = scan_accept(scan, "BINARY");
    if (!legacy.binary && !scan_accept(scan, "ASCII"))
        return scan_refuse(scan, scan_word(scan), "ASCII or BINARY");
    if (!scan_accept(scan, "DATASET"))
        return scan_refuse(scan, scan_word(scan), "DATASET");
    if (!scan_has_word(scan))
        return scan_refuse(scan, scan_word(scan), "UNSTRUCTURED_GRID");
    if (!scan_accept(scan, "UNSTRUCTURED_GRID"))
        return vtk_refuse_dataset(file, scan->origin, word_text(file->arena, scan_word(scan)));
    file->big_endian = true;
    PUSH(file->arena, file->pieces, file->piece_count, (VtkPiece){0});
    while (scan_has_word(scan))
        TRY(read_section(&legacy, scan_word(scan)));
    return STATUS_OK;
}
