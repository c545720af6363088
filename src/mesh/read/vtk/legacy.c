#include "mesh/read/vtk/legacy.h"

#include "mesh/read/truncation.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    VtkFile *file;
    Scanner scanner;
    bool binary;
    bool in_metadata; // the file ends before the METADATA of its last array does
    ArrayRole role;   // of the attributes that follow
    Index tuples;     // in each of them
} LegacyParser;

// "fibre%20angle" is "fibre angle".
static const char *read_name(LegacyParser *parser) {
    const Word word = scan_word(&parser->scanner);
    char *name = NEW(parser->file->arena, char, word.length + 1), *end = name;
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
static Status skip_strings(LegacyParser *parser, size_t count) {
    Scanner *scanner = &parser->scanner;
    for (size_t i = 0; i < count; i++) {
        if (scanner->at == scanner->end)
            return scan_refuse(scanner, (Word){scanner->at, 0}, "a string");
        if (!parser->binary) {
            scan_skip_line(scanner);
            continue;
        }
        const size_t size = 8U >> ((unsigned char)*scanner->at >> 6);
        const char *bytes;
        TRY(scan_bytes(scanner, "bytes", size, 1, &bytes));
        size_t length = bytes[0] & 0x3f;
        for (size_t k = 1; k < size; k++)
            length = length << 8 | (unsigned char)bytes[k];
        TRY(scan_bytes(scanner, "bytes", length, 1, &bytes));
    }
    return STATUS_OK;
}

static Status skip_values(LegacyParser *parser, Word type, size_t count, const char *name) {
    Scanner *scanner = &parser->scanner;
    const char *what = arena_format(parser->file->arena, "values of '%s'", name), *bytes;
    if (word_is(type, "string") || word_is(type, "utf8_string"))
        return skip_strings(parser, count);
    const int size = vtk_value_type(type).size;
    if (size == 0 && !word_is(type, "bit"))
        return scan_refuse(scanner, type, "a type such as int or float");
    if (parser->binary)
        return scan_bytes(scanner, what, size ? count : (count + 7) / 8, size ? size : 1, &bytes);
    for (size_t i = 0; i < count; i++)
        if (scan_word(scanner).length == 0)
            return REFUSE(scanner->report, IN_FILE(scanner->origin.file),
                          "the header claims %zu %s, but the file ends after %zu, so it is cut "
                          "off; copy or export it again",
                          count, what, i);
    return STATUS_OK;
}

static bool line_is_empty(Scanner scanner) {
    scanner.by_rows = true;
    return !scan_has_word(&scanner);
}

// METADATA ends with an empty line, but a component without a name is an empty line too.
static void skip_metadata(LegacyParser *parser, int components) {
    Scanner *scanner = &parser->scanner;
    if (!scan_accept(scanner, "METADATA"))
        return;
    for (scan_skip_line(scanner); !line_is_empty(*scanner); scan_skip_line(scanner))
        if (scan_accept(scanner, "COMPONENT_NAMES"))
            for (int k = 0; k < components && scanner->at < scanner->end; k++)
                scan_skip_line(scanner);
    parser->in_metadata = scanner->at == scanner->end;
}

// The values start on the next line.
static Status add_array(LegacyParser *parser, const char *name, ArrayRole role, Word type,
                        Index tuples, int components) {
    Scanner *scanner = &parser->scanner;
    if (parser->binary || line_is_empty(*scanner))
        scan_skip_line(scanner);
    const Encoding encoding = parser->binary ? ENCODING_BARE : ENCODING_TEXT;
    VtkArray array = {name,
                      role,
                      .type = vtk_value_type(type),
                      .components = components,
                      .encoding = encoding,
                      .data = *scanner};
    TRY(skip_values(parser, type, (size_t)tuples * components, name));
    array.data.end = scanner->at;
    skip_metadata(parser, components);
    return vtk_add_array(parser->file, array);
}

static Word word_of(const char *text) {
    return (Word){text, strlen(text)};
}

static Status read_components(Scanner *scanner, int *components) {
    int64_t count;
    TRY(scan_integer(scanner, "a number of components", 1, MAX_VTK_COMPONENTS, &count));
    *components = (int)count;
    return STATUS_OK;
}

static Status read_points(LegacyParser *parser) {
    Index *count = &parser->file->pieces->point_count;
    TRY(scan_count(&parser->scanner, "points", MAX_NODES, 3, count));
    return add_array(parser, "POINTS", ROLE_POINTS, scan_word(&parser->scanner), *count, 3);
}

static Status read_elements(LegacyParser *parser) {
    Scanner *scanner = &parser->scanner;
    VtkPiece *piece = parser->file->pieces;
    Index count, entries;
    TRY(scan_count(scanner, "cells", MAX_ELEMENTS, 2, &count));
    TRY(scan_count(scanner, "entries of cells", INT32_MAX, 1, &entries));
    const bool counted = !scan_accept(scanner, "OFFSETS");
    parser->file->layout = counted ? ELEMENTS_COUNTED : ELEMENTS_BY_START;
    piece->element_count = counted || count == 0 ? count : count - 1;
    piece->connectivity_count = entries;
    if (counted)
        return add_array(parser, "CELLS", ROLE_CONNECTIVITY, word_of("int"), entries, 1);
    TRY(add_array(parser, "OFFSETS", ROLE_OFFSETS, scan_word(scanner), count, 1));
    if (!scan_accept(scanner, "CONNECTIVITY"))
        return scan_refuse(scanner, scan_word(scanner), "CONNECTIVITY");
    return add_array(parser, "CONNECTIVITY", ROLE_CONNECTIVITY, scan_word(scanner), entries, 1);
}

// A count that must repeat an earlier one.
static Status read_same_count(LegacyParser *parser, const char *things, Index earlier) {
    TRY(scan_count(&parser->scanner, things, MAX_ELEMENTS, 0, &parser->tuples));
    if (parser->tuples != earlier)
        return REFUSE(parser->file->report, parser->scanner.origin,
                      "this section is for %d %s, but the file has %d; export it again",
                      parser->tuples, things, earlier);
    return STATUS_OK;
}

static Status read_field(LegacyParser *parser) {
    Scanner *scanner = &parser->scanner;
    Index count, tuples;
    scan_word(scanner);
    TRY(scan_count(scanner, "arrays", MAX_VTK_ARRAYS, 2, &count));
    for (Index i = 0; i < count; i++) {
        if (scan_accept(scanner, "NULL_ARRAY"))
            continue;
        const char *name = read_name(parser);
        int components;
        TRY(read_components(scanner, &components));
        TRY(scan_count(scanner, "tuples", INT32_MAX, 0, &tuples));
        const ArrayRole role = tuples == parser->tuples ? parser->role : ROLE_NONE;
        TRY(add_array(parser, name, role, scan_word(scanner), tuples, components));
    }
    return STATUS_OK;
}

static Status read_scalars(LegacyParser *parser) {
    Scanner *scanner = &parser->scanner;
    const char *name = read_name(parser);
    const Word type = scan_word(scanner);
    int components = 1;
    if (!line_is_empty(*scanner))
        TRY(read_components(scanner, &components));
    if (scan_accept(scanner, "LOOKUP_TABLE"))
        scan_word(scanner);
    return add_array(parser, name, parser->role, type, parser->tuples, components);
}

// VTK writes scalars of the type unsigned char as colours, which a text file scales to [0, 1].
static Status read_colours(LegacyParser *parser) {
    const char *name = read_name(parser);
    int components;
    TRY(read_components(&parser->scanner, &components));
    TRY(add_array(parser, name, parser->role, word_of("unsigned_char"), parser->tuples,
                  components));
    parser->file->arrays[parser->file->array_count - 1].in_255ths = !parser->binary;
    return STATUS_OK;
}

static Status read_attribute(LegacyParser *parser, Word keyword) {
    static const struct {
        const char *keyword;
        int components; // 0 if they are given
    } kinds[] = {
        {"VECTORS", 3},    {"NORMALS", 3},      {"TENSORS", 9},    {"TENSORS6", 6},
        {"GLOBAL_IDS", 1}, {"PEDIGREE_IDS", 1}, {"EDGE_FLAGS", 1}, {"TEXTURE_COORDINATES", 0}};
    Scanner *scanner = &parser->scanner;
    if (word_is(keyword, "LOOKUP_TABLE")) {
        const char *name = read_name(parser);
        Index colours;
        TRY(scan_count(scanner, "colours", INT32_MAX, 4, &colours));
        return add_array(parser, name, ROLE_NONE, word_of("unsigned_char"), colours, 4);
    }
    for (int i = 0; i < LENGTH(kinds); i++) {
        if (!word_is(keyword, kinds[i].keyword))
            continue;
        const char *name = read_name(parser);
        int components = kinds[i].components;
        if (components == 0)
            TRY(read_components(scanner, &components));
        return add_array(parser, name, parser->role, scan_word(scanner), parser->tuples,
                         components);
    }
    return scan_refuse(scanner, keyword, "a keyword such as CELLS or CELL_DATA");
}

static Status read_section(LegacyParser *parser, Word keyword) {
    const VtkPiece *piece = parser->file->pieces;
    if (word_is(keyword, "POINTS") && !vtk_find_array(parser->file, 0, ROLE_POINTS, NULL))
        return read_points(parser);
    if (word_is(keyword, "CELLS") && !vtk_find_array(parser->file, 0, ROLE_CONNECTIVITY, NULL))
        return read_elements(parser);
    if (word_is(keyword, "CELL_TYPES")) {
        TRY(read_same_count(parser, "cells", piece->element_count));
        return add_array(parser, "CELL_TYPES", ROLE_TYPES, word_of("int"), parser->tuples, 1);
    }
    if (word_is(keyword, "CELL_DATA")) {
        parser->role = ROLE_ELEMENT_DATA;
        TRY(read_same_count(parser, "cells", piece->element_count));
        if (!scan_has_word(&parser->scanner))
            return REFUSE(parser->file->report, parser->scanner.origin,
                          "no array follows CELL_DATA, so the file is cut off; copy or export it "
                          "again");
        return STATUS_OK;
    }
    if (word_is(keyword, "POINT_DATA")) {
        parser->role = ROLE_POINT_DATA;
        return read_same_count(parser, "points", piece->point_count);
    }
    if (word_is(keyword, "FIELD"))
        return read_field(parser);
    if (word_is(keyword, "SCALARS"))
        return read_scalars(parser);
    return word_is(keyword, "COLOR_SCALARS") ? read_colours(parser)
                                             : read_attribute(parser, keyword);
}

// The format has no closing mark, so a file that is cut between two arrays is a valid file.
static Status check_end(const LegacyParser *parser, Word last_keyword) {
    const VtkFile *file = parser->file;
    if (word_is(last_keyword, "POINT_DATA") || parser->in_metadata)
        report_warning(
            file->report, IN_FILE(file->path),
            "the file ends %s, so it may be cut off; check that its regions and fibres are there",
            parser->in_metadata ? "within METADATA" : "at POINT_DATA");
    const VtkArray *last = file->array_count > 0 ? &file->arrays[file->array_count - 1] : NULL;
    if (parser->binary || !last || last->data.end != parser->scanner.end ||
        last->type.kind == VALUES_OTHER)
        return STATUS_OK;
    const bool tags =
        last->role == ROLE_TYPES || (last->role == ROLE_ELEMENT_DATA && last->components == 1);
    return truncation_check(last->data, tags ? LAST_NUMBER_TAG : LAST_NUMBER_REAL);
}

Status vtk_parse_legacy(Bytes bytes, VtkFile *file) {
    LegacyParser parser = {file, scanner_create(bytes, file->path, file->report),
                           .role = ROLE_NONE};
    Scanner *scanner = &parser.scanner;
    scan_has_word(scanner);
    scan_skip_line(scanner); // the version
    scan_skip_line(scanner); // the title
    parser.binary = scan_accept(scanner, "BINARY");
    if (!parser.binary && !scan_accept(scanner, "ASCII"))
        return scan_refuse(scanner, scan_word(scanner), "ASCII or BINARY");
    if (!scan_accept(scanner, "DATASET"))
        return scan_refuse(scanner, scan_word(scanner), "DATASET");
    if (!scan_has_word(scanner))
        return scan_refuse(scanner, scan_word(scanner), "UNSTRUCTURED_GRID");
    if (!scan_accept(scanner, "UNSTRUCTURED_GRID"))
        return vtk_refuse_dataset(file, scanner->origin,
                                  word_text(file->arena, scan_word(scanner)));
    file->binary_format.big_endian = true;
    PUSH(file->arena, file->pieces, file->piece_count, (VtkPiece){0});
    Word keyword = {0};
    while (scan_has_word(scanner)) {
        keyword = scan_word(scanner);
        TRY(read_section(&parser, keyword));
    }
    return check_end(&parser, keyword);
}
