#include "mesh/read/vtk/file.h"

#include <string.h>

static const struct {
    const char *name;
    ValueType type;
} types[] = {
    {"Int8", {VALUES_SIGNED, 1}},        {"UInt8", {VALUES_UNSIGNED, 1}},
    {"Int16", {VALUES_SIGNED, 2}},       {"UInt16", {VALUES_UNSIGNED, 2}},
    {"Int32", {VALUES_SIGNED, 4}},       {"UInt32", {VALUES_UNSIGNED, 4}},
    {"Int64", {VALUES_SIGNED, 8}},       {"UInt64", {VALUES_UNSIGNED, 8}},
    {"Float32", {VALUES_REAL, 4}},       {"Float64", {VALUES_REAL, 8}},
    {"char", {VALUES_SIGNED, 1}},        {"unsigned_char", {VALUES_UNSIGNED, 1}},
    {"short", {VALUES_SIGNED, 2}},       {"unsigned_short", {VALUES_UNSIGNED, 2}},
    {"int", {VALUES_SIGNED, 4}},         {"unsigned_int", {VALUES_UNSIGNED, 4}},
    {"long", {VALUES_SIGNED, 8}},        {"unsigned_long", {VALUES_UNSIGNED, 8}},
    {"float", {VALUES_REAL, 4}},         {"double", {VALUES_REAL, 8}},
    {"signed_char", {VALUES_SIGNED, 1}}, {"vtkIdType", {VALUES_SIGNED, 4}},
};

ValueType vtk_value_type(Word name) {
    const size_t prefix = strlen("vtktype"); // as in vtktypeint64
    if (name.length > prefix && word_is((Word){name.start, prefix}, "vtktype"))
        name = (Word){name.start + prefix, name.length - prefix};
    for (int i = 0; i < LENGTH(types); i++)
        if (word_is(name, types[i].name))
            return types[i].type;
    return (ValueType){VALUES_OTHER, 0};
}

Status vtk_refuse_dataset(const VtkFile *file, InputLocation origin, const char *type) {
    if (text_same(type, "PolyData"))
        return REFUSE(file->report, origin,
                      "this is VTK's PolyData, a surface with no volume elements, and conduction "
                      "on a surface in 3D is not supported; save closed surfaces as STL for "
                      "`ecgsim mesh`, or a flat sheet as an unstructured grid");
    return REFUSE(file->report, origin,
                  "VTK's data sets of the type '%.60s' are not supported; save the mesh as an "
                  "unstructured grid, as ParaView's Append Datasets filter makes",
                  type);
}

Status vtk_add_array(VtkFile *file, VtkArray array) {
    if (file->array_count == MAX_VTK_ARRAYS)
        return REFUSE(file->report, array.data.origin,
                      "the file has more arrays than the limit of %d; save it with fewer",
                      MAX_VTK_ARRAYS);
    array.binary_format = file->binary_format;
    PUSH(file->arena, file->arrays, file->array_count, array);
    return STATUS_OK;
}

const VtkArray *vtk_find_array(const VtkFile *file, int piece, ArrayRole role, const char *name) {
    for (int i = 0; i < file->array_count; i++) {
        const VtkArray *array = &file->arrays[i];
        if (array->piece == piece && array->role == role &&
            (!name || strcmp(array->name, name) == 0))
            return array;
    }
    return NULL;
}

int vtk_first_filled_piece(const VtkFile *file) {
    for (int piece = 0; piece < file->piece_count; piece++)
        if (file->pieces[piece].element_count > 0)
            return piece;
    return 0;
}
