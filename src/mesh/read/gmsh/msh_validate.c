#include "mesh/read/gmsh/msh_validate.h"

#include "mesh/read/gmsh/msh_sections.h"

#include <string.h>

enum { LONGEST_TITLE = 64 };

static Status screen_format(MshCursor *cursor, ScreenedMsh *file);

static const struct {
    const char *name;
    Status (*screen)(MshCursor *cursor, ScreenedMsh *file);
    bool required;
} sections[MOST_MSH_SECTIONS] = {
    {"MeshFormat", screen_format, true},      {"PhysicalNames", msh_screen_names, false},
    {"Entities", msh_screen_entities, false}, {"PartitionedEntities", msh_screen_partitions, false},
    {"Nodes", msh_screen_nodes, true},        {"Elements", msh_screen_elements, true},
};

static Status refuse_version(const MshCursor *cursor, const char *version) {
    return REFUSE(cursor->report, IN_FILE(cursor->path),
                  "version %s of Gmsh's format is not supported; have Gmsh save the mesh as "
                  "version 4.1 or 2.2",
                  version);
}

// A binary file shows its byte order with the number 1.
static Status screen_byte_order(MshCursor *cursor) {
    int64_t one;
    msh_line(cursor);
    cursor->binary = true;
    TRY(msh_integer(cursor, sizeof(int32_t), &one));
    cursor->swapped = one == 1 << 24;
    return one == 1 || cursor->swapped ? STATUS_OK
                                       : msh_damaged(cursor, "the byte order is not given");
}

static Status screen_format(MshCursor *cursor, ScreenedMsh *file) {
    char version[LONGEST_TITLE];
    msh_more(cursor);
    const char *number = cursor->at;
    TRY(msh_skip_reals(cursor, 1));
    snprintf(version, sizeof version, "%.*s", (int)(cursor->at - number), number);
    double value = 0;
    text_to_number(version, &value);
    if (!(value >= 2 && value < 3) && value != 4.1)
        return refuse_version(cursor, version);
    file->version = (int)value;
    file->names_lack_dimension = value == 2;
    int64_t binary, size;
    TRY(msh_integer(cursor, sizeof(int32_t), &binary));
    TRY(msh_integer(cursor, sizeof(int32_t), &size));
    TRY(msh_end_line(cursor));
    if (binary && size != sizeof(int64_t))
        return REFUSE(cursor->report, IN_FILE(cursor->path),
                      "this binary mesh has a data size of %d bytes, as from a 32-bit program, "
                      "and Gmsh reads only 8; save it as text there",
                      (int)size);
    return binary ? screen_byte_order(cursor) : STATUS_OK;
}

static bool is_line(Bytes line, const char *prefix, const char *name) {
    const size_t skipped = strlen(prefix);
    return line.size == skipped + strlen(name) && memcmp(line.data, prefix, skipped) == 0 &&
           memcmp(line.data + skipped, name, line.size - skipped) == 0;
}

static Status skip_section(MshCursor *cursor) {
    while (msh_more(cursor))
        if (is_line(msh_line(cursor), "$End", cursor->section))
            return STATUS_OK;
    return msh_damaged(cursor, "");
}

static Status end_section(MshCursor *cursor) {
    msh_more(cursor);
    MshCursor before = *cursor;
    if (is_line(msh_line(cursor), "$End", cursor->section))
        return STATUS_OK;
    return msh_damaged(cursor->at == cursor->end ? cursor : &before,
                       "it does not end where its header says");
}

static Status refuse_stranger(const MshCursor *cursor) {
    return REFUSE(cursor->report, IN_FILE(cursor->path),
                  "this is not a Gmsh mesh: it does not start with $MeshFormat; give a mesh, or "
                  "name the file .geo if it is a script that you trust");
}

static Status screen_section(MshCursor *cursor, Bytes title, ScreenedMsh *file) {
    int i = 0;
    while (i < MOST_MSH_SECTIONS && strcmp(sections[i].name, cursor->section) != 0)
        i++;
    if (!file->version && is_line(title, "$", "NOD"))
        return refuse_version(cursor, "1");
    if (is_line(title, "$", "ParametricNodes"))
        return REFUSE(cursor->report, msh_origin(cursor),
                      "$ParametricNodes is not supported; save the mesh with "
                      "Mesh.SaveParametric = 0");
    if (i == MOST_MSH_SECTIONS)
        return skip_section(cursor);
    if (i > 0 && !file->version)
        return refuse_stranger(cursor);
    // Results that are appended to a mesh come with a header of their own.
    if (i == 0 && file->version)
        return skip_section(cursor);
    if (file->sections[i].data)
        return msh_damaged(cursor, "the section is there twice");
    TRY(sections[i].screen(cursor, file));
    TRY(end_section(cursor));
    file->sections[i] = (Bytes){title.data, (size_t)(cursor->at - title.data)};
    return STATUS_OK;
}

static Status check_whole(const MshCursor *cursor, const ScreenedMsh *file) {
    if (!file->version)
        return refuse_stranger(cursor);
    for (int i = 0; i < MOST_MSH_SECTIONS; i++)
        if (sections[i].required && !file->sections[i].data)
            return REFUSE(cursor->report, IN_FILE(cursor->path),
                          "the mesh has no $%s: it is cut off, or was saved before it was meshed; "
                          "export it again",
                          sections[i].name);
    return STATUS_OK;
}

Status msh_screen(Bytes bytes, const char *path, Report *report, ScreenedMsh *screened) {
    static const char BYTE_ORDER_MARK[] = "\xef\xbb\xbf";
    MshCursor cursor = {path, report, bytes.data, bytes.data, .end = bytes.data + bytes.size};
    *screened = (ScreenedMsh){0};
    if (strncmp(cursor.at, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
        cursor.at += strlen(BYTE_ORDER_MARK);
    if (!msh_more(&cursor))
        return REFUSE(report, IN_FILE(path), "the mesh file is empty; export the mesh again");
    char name[LONGEST_TITLE];
    cursor.section = name;
    while (msh_more(&cursor)) {
        const Bytes title = msh_line(&cursor);
        if (title.data[0] != '$' && !screened->version)
            return refuse_stranger(&cursor);
        if (title.data[0] != '$') // as Gmsh does, pass over what stands between sections
            continue;
        snprintf(name, sizeof name, "%.*s",
                 title.size < sizeof name ? (int)title.size - 1 : LONGEST_TITLE, title.data + 1);
        TRY(screen_section(&cursor, title, screened));
    }
    return check_whole(&cursor, screened);
}
