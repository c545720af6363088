#include "mesh/read/vtk/xml.h"

#include <expat.h>
#include <string.h>

// Recent versions of Expat deprecate these two functions in favour of 64-bit ones.
#ifdef EXPAT_HAS_POSITIONS_64
#define XML_GetCurrentLineNumber XML_GetCurrentLineNumber64
#define XML_GetCurrentByteIndex XML_GetCurrentByteIndex64
#endif

enum { MOST_NESTING = 32, CHUNK = 1 << 20 };

typedef struct {
    VtkFile *file;
    Bytes bytes;
    XML_Parser parser;
    Status status;
    bool parallel;   // a .pvtu, whose pieces are other files
    int first_array; // of this file, among those of all pieces
    int depth;
    char *section;   // the child of a Piece that is open, or NULL
    int array_depth; // of the inline array that is open, or 0
    Bytes text;      // its contents so far
    size_t *offsets; // for each array, its place among the appended data, or SIZE_MAX
    bool appended;   // parsing stopped at the appended data, which need not be XML
} XmlParser;

static InputLocation here(const XmlParser *xml) {
    const uint64_t line = XML_GetCurrentLineNumber(xml->parser);
    return (InputLocation){xml->file->path, line < INT32_MAX ? (int)line : 0};
}

static const char *attribute(const char **attributes, const char *name, const char *otherwise) {
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return otherwise;
}

// A missing attribute stands for the first of `words`.
static Status read_choice(const XmlParser *xml, const char **attributes, const char *name,
                          const char *const *words, int *choice) {
    const char *value = attribute(attributes, name, words[0]);
    for (*choice = 0; words[*choice]; ++*choice)
        if (text_same(value, words[*choice]))
            return STATUS_OK;
    return REFUSE(xml->file->report, here(xml),
                  "%s=\"%.60s\" is not supported; save the file again with VTK or meshio", name,
                  value);
}

static Status read_count(const XmlParser *xml, const char **attributes, const char *name,
                         double limit, const char *otherwise, size_t *count) {
    char *text = arena_format(xml->file->arena, "%s", attribute(attributes, name, otherwise));
    const char *value = *text_trim(text) ? text_trim(text) : otherwise;
    double number;
    if (!text_to_number(value, &number) || number < 0 || number != floor(number))
        return REFUSE(xml->file->report, here(xml),
                      "%s is '%.60s', not a count; export the file again", name, value);
    if (number > limit)
        return REFUSE(xml->file->report, here(xml),
                      "%s claims %.15g, over the limit of %.15g; check that the file is whole, or "
                      "use a coarser mesh",
                      name, number, limit);
    *count = (size_t)number;
    return STATUS_OK;
}

static Status start_file(XmlParser *xml, const char *element, const char **attributes) {
    static const char *const orders[] = {"LittleEndian", "BigEndian", NULL};
    static const char *const headers[] = {"UInt32", "UInt64", NULL};
    static const char *const compressors[] = {"", "vtkZLibDataCompressor", "vtkLZ4DataCompressor",
                                              "vtkLZMADataCompressor", NULL};
    VtkFile *file = xml->file;
    if (strcmp(element, "VTKFile") != 0)
        return REFUSE(file->report, here(xml),
                      "this is XML, but not a VTK file; check that it is the right file");
    const char *type = attribute(attributes, "type", "");
    // The pieces of a .pvtu may not be lists of pieces again.
    xml->parallel = strcmp(type, "PUnstructuredGrid") == 0 && file->source_count == 0;
    if (strcmp(type, "UnstructuredGrid") != 0 && !xml->parallel)
        return vtk_refuse_dataset(file, here(xml), type);
    int order, header, compressor;
    TRY(read_choice(xml, attributes, "byte_order", orders, &order));
    TRY(read_choice(xml, attributes, "header_type", headers, &header));
    TRY(read_choice(xml, attributes, "compressor", compressors, &compressor));
    file->binary_format.big_endian = order == 1;
    file->binary_format.header_size = header == 1 ? 8 : 4;
    file->binary_format.compressor = (Compressor)compressor;
    return STATUS_OK;
}

static Status start_piece(const XmlParser *xml, const char **attributes) {
    VtkFile *file = xml->file;
    if ((xml->parallel ? file->source_count : file->piece_count) == MAX_VTK_PIECES)
        return REFUSE(file->report, here(xml),
                      "the file has more pieces than the limit of %d; save it as one",
                      MAX_VTK_PIECES);
    if (xml->parallel) {
        const char *source = attribute(attributes, "Source", "");
        if (*source)
            PUSH(file->arena, file->sources, file->source_count,
                 path_beside(file->arena, file->path, source));
        return STATUS_OK;
    }
    size_t points, elements;
    TRY(read_count(xml, attributes, "NumberOfPoints", MAX_NODES, "", &points));
    TRY(read_count(xml, attributes, "NumberOfCells", MAX_ELEMENTS, "", &elements));
    PUSH(file->arena, file->pieces, file->piece_count,
         ((VtkPiece){(Index)points, (Index)elements, 0}));
    return STATUS_OK;
}

static ArrayRole role_of(const char *section, const char *name) {
    static const struct {
        const char *section, *name;
    } roles[ROLE_NONE] = {
        [ROLE_POINTS] = {"Points", NULL},        [ROLE_CONNECTIVITY] = {"Cells", "connectivity"},
        [ROLE_OFFSETS] = {"Cells", "offsets"},   [ROLE_TYPES] = {"Cells", "types"},
        [ROLE_POINT_DATA] = {"PointData", NULL}, [ROLE_ELEMENT_DATA] = {"CellData", NULL},
    };
    ArrayRole role = 0;
    while (role < ROLE_NONE && (strcmp(section, roles[role].section) != 0 ||
                                (roles[role].name && !text_same(name, roles[role].name))))
        role++;
    return role;
}

static Status start_array(XmlParser *xml, const char **attributes) {
    static const char *const formats[] = {"ascii", "binary", "appended", NULL};
    static const char nothing[] = "";
    VtkFile *file = xml->file;
    const char *name = arena_format(file->arena, "%s", attribute(attributes, "Name", xml->section));
    const char *type = attribute(attributes, "type", "");
    int format, count = file->array_count - xml->first_array;
    size_t components, offset = SIZE_MAX;
    TRY(read_choice(xml, attributes, "format", formats, &format));
    TRY(read_count(xml, attributes, "NumberOfComponents", MAX_VTK_COMPONENTS, "1", &components));
    if (format == 2)
        TRY(read_count(xml, attributes, "offset", MAX_MESH_BYTES, "", &offset));
    else
        xml->array_depth = xml->depth;
    PUSH(file->arena, xml->offsets, count, offset);
    return vtk_add_array(file,
                         (VtkArray){.name = name,
                                    .role = role_of(xml->section, name),
                                    .piece = file->piece_count - 1,
                                    .type = vtk_value_type((Word){type, strlen(type)}),
                                    .components = (int)components,
                                    .encoding = format ? ENCODING_BASE64 : ENCODING_TEXT,
                                    .data = {nothing, nothing, here(xml), file->report, false}});
}

static Status start_appended(XmlParser *xml, const char **attributes) {
    static const char *const encodings[] = {"base64", "raw", NULL};
    int encoding;
    TRY(read_choice(xml, attributes, "encoding", encodings, &encoding));
    const char *end = xml->bytes.data + xml->bytes.size;
    const char *tag = xml->bytes.data + XML_GetCurrentByteIndex(xml->parser);
    const char *mark = memchr(tag, '_', (size_t)(end - tag)), *start = mark ? mark + 1 : end;
    for (int i = 0; i < xml->file->array_count - xml->first_array; i++) {
        VtkArray *array = &xml->file->arrays[xml->first_array + i];
        if (xml->offsets[i] == SIZE_MAX)
            continue;
        array->encoding = encoding == 1 ? ENCODING_RAW : ENCODING_BASE64;
        array->data.at = xml->offsets[i] < (size_t)(end - start) ? start + xml->offsets[i] : end;
        array->data.end = end;
    }
    xml->appended = true;
    return STATUS_OK;
}

// <VTKFile> <UnstructuredGrid> <Piece> <Points> <DataArray>
static Status start(XmlParser *xml, const char *element, const char **attributes) {
    if (++xml->depth > MOST_NESTING)
        return REFUSE(xml->file->report, here(xml),
                      "the XML is nested deeper than the limit of %d; check that it is the right "
                      "file",
                      MOST_NESTING);
    if (xml->depth == 1)
        return start_file(xml, element, attributes);
    if (xml->depth == 2 && strcmp(element, "AppendedData") == 0)
        return start_appended(xml, attributes);
    if (xml->depth == 3 && strcmp(element, "Piece") == 0)
        return start_piece(xml, attributes);
    if (xml->depth == 4) {
        arena_release(xml->section);
        xml->section = arena_format(xml->file->arena, "%s", element);
    }
    if (xml->depth == 5 && xml->section && xml->file->piece_count > 0 &&
        strcmp(element, "DataArray") == 0)
        return start_array(xml, attributes);
    return STATUS_OK;
}

static void on_start(void *data, const char *element, const char **attributes) {
    XmlParser *xml = data;
    xml->status = start(xml, element, attributes);
    if (xml->status != STATUS_OK || xml->appended)
        XML_StopParser(xml->parser, XML_FALSE);
}

static void on_text(void *data, const char *text, int length) {
    XmlParser *xml = data;
    if (xml->status != STATUS_OK || xml->depth != xml->array_depth)
        return;
    xml->text.data = arena_reserve(xml->file->arena, xml->text.data, xml->text.size + length, 1);
    memcpy(xml->text.data + xml->text.size, text, length);
    xml->text.size += length;
}

static void on_end(void *data, const char *element) {
    (void)element;
    XmlParser *xml = data;
    if (xml->depth-- != xml->array_depth)
        return;
    if (xml->text.data) {
        Scanner *scanner = &xml->file->arrays[xml->file->array_count - 1].data;
        scanner->at = xml->text.data;
        scanner->end = xml->text.data + xml->text.size;
    }
    xml->text = (Bytes){0};
    xml->array_depth = 0;
}

// Entities can swell without bound, or name other files, and only a DOCTYPE can declare them.
static void on_doctype(void *data, const char *name, const char *system, const char *public,
                       int has_subset) {
    (void)name, (void)system, (void)public, (void)has_subset;
    XmlParser *xml = data;
    xml->status = REFUSE(xml->file->report, here(xml),
                         "the XML has a DOCTYPE, which may declare entities and which VTK never "
                         "writes; remove it");
    XML_StopParser(xml->parser, XML_FALSE);
}

static void free_parser(void *parser) {
    XML_ParserFree(parser);
}

static Status refuse_syntax(const XmlParser *xml) {
    const enum XML_Error error = XML_GetErrorCode(xml->parser);
    if (error == XML_ERROR_NO_MEMORY)
        arena_exhausted(xml->file->arena);
    const bool ended = error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN;
    return REFUSE(xml->file->report, here(xml), "%s%s; copy or export the file again",
                  ended ? "the XML ends too soon, so the file is cut off" : "the XML is broken: ",
                  ended ? "" : XML_ErrorString(error));
}

Status vtk_parse_xml(Bytes bytes, VtkFile *file) {
    XmlParser xml = {.file = file,
                     .bytes = bytes,
                     .first_array = file->array_count,
                     .parser = XML_ParserCreate(file->in_utf8 ? "UTF-8" : NULL)};
    if (!xml.parser)
        arena_exhausted(file->arena);
    arena_defer(file->arena, free_parser, xml.parser);
    XML_SetUserData(xml.parser, &xml);
    XML_SetElementHandler(xml.parser, on_start, on_end);
    XML_SetCharacterDataHandler(xml.parser, on_text);
    XML_SetStartDoctypeDeclHandler(xml.parser, on_doctype);
    for (size_t done = 0; done < bytes.size; done += CHUNK) {
        const bool last = bytes.size - done <= CHUNK;
        if (XML_Parse(xml.parser, bytes.data + done, last ? (int)(bytes.size - done) : CHUNK,
                      last) != XML_STATUS_OK)
            return xml.status != STATUS_OK || xml.appended ? xml.status : refuse_syntax(&xml);
    }
    return STATUS_OK;
}
