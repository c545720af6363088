#include "mesh/read/gmsh/msh_validate.h"

#include <string.h>

enum { LONGEST_TITLE = 64 };

static Status check_format(MshScanner *scanner, MshFile *file);

static const struct {
    const char *name;
    Status (*check)(MshScanner *scanner, MshFile *file);
    bool required;
} sections[MSH_SECTION_COUNT] = {
    {"MeshFormat", check_format, true},      {"PhysicalNames", msh_check_names, false},
    {"Entities", msh_check_entities, false}, {"PartitionedEntities", msh_check_partitions, false},
    {"Nodes", msh_check_nodes, true},        {"Elements", msh_check_elements, true},
};

static Status refuse_version(const MshScanner *scanner, const char *version) {
    return REFUSE(scanner->report, IN_FILE(scanner->path),
                  "version %s of Gmsh's format is not supported; have Gmsh save the mesh as "
                  "version 4.1 or 2.2",
                  version);
}

// A binary file shows its byte order with the number 1.
static Status check_byte_order(MshScanner *scanner) {
    int64_t one;
    msh_line(scanner);
    scanner->binary = true;
    TRY(msh_integer(scanner, sizeof(int32_t), &one));
    scanner->swapped = one == 1 << 24;
    return one == 1 || scanner->swapped
               ? STATUS_OK
               : msh_refuse_damaged(scanner, "the byte order is not given");
}

static Status check_format(MshScanner *scanner, MshFile *file) {
    char version[LONGEST_TITLE];
    msh_has_more(scanner);
    const char *number = scanner->at;
    TRY(msh_skip_reals(scanner, 1));
    snprintf(version, sizeof version, "%.*s", (int)(scanner->at - number), number);
    double value = 0;
    text_to_number(version, &value);
    if (!(value >= 2 && value < 3) && value != 4.1)
        return refuse_version(scanner, version);
    file->version = (int)value;
    file->names_lack_dimension = value == 2;
    int64_t binary, size;
    TRY(msh_integer(scanner, sizeof(int32_t), &binary));
    TRY(msh_integer(scanner, sizeof(int32_t), &size));
    TRY(msh_end_line(scanner));
    if (binary && size != sizeof(int64_t))
        return REFUSE(scanner->report, IN_FILE(scanner->path),
                      "this binary mesh has a data size of %d bytes, as from a 32-bit program, "
                      "and Gmsh reads only 8; save it as text there",
                      (int)size);
    return binary ? check_byte_order(scanner) : STATUS_OK;
}

static bool is_line(Bytes line, const char *prefix, const char *name) {
    const size_t skipped = strlen(prefix);
    return line.size == skipped + strlen(name) && memcmp(line.data, prefix, skipped) == 0 &&
           memcmp(line.data + skipped, name, line.size - skipped) == 0;
}

static Status skip_section(MshScanner *scanner) {
    while (msh_has_more(scanner))
        if (is_line(msh_line(scanner), "$End", scanner->section))
            return STATUS_OK;
    return msh_refuse_damaged(scanner, "");
}

static Status end_section(MshScanner *scanner) {
    msh_has_more(scanner);
    MshScanner before = *scanner;
    if (is_line(msh_line(scanner), "$End", scanner->section))
        return STATUS_OK;
    return msh_refuse_damaged(scanner->at == scanner->end ? scanner : &before,
                              "it does not end where its header says");
}

static Status refuse_not_msh(const MshScanner *scanner) {
    return REFUSE(scanner->report, IN_FILE(scanner->path),
                  "this is not a Gmsh mesh: it does not start with $MeshFormat; give a mesh, or "
                  "name the file .geo if it is a script that you trust");
}

static Status check_section(MshScanner *scanner, Bytes title, MshFile *file) {
    int i = 0;
    while (i < MSH_SECTION_COUNT && strcmp(sections[i].name, scanner->section) != 0)
        i++;
    if (!file->version && is_line(title, "$", "NOD"))
        return refuse_version(scanner, "1");
    if (is_line(title, "$", "ParametricNodes"))
        return REFUSE(scanner->report, msh_origin(scanner),
                      "$ParametricNodes is not supported; save the mesh with "
                      "Mesh.SaveParametric = 0");
    if (i == MSH_SECTION_COUNT)
        return skip_section(scanner);
    if (i > 0 && !file->version)
        return refuse_not_msh(scanner);
    // Results that are appended to a mesh come with a header of their own.
    if (i == 0 && file->version)
        return skip_section(scanner);
    if (file->sections[i].data)
        return msh_refuse_damaged(scanner, "the section is there twice");
    TRY(sections[i].check(scanner, file));
    TRY(end_section(scanner));
    file->sections[i] = (Bytes){title.data, (size_t)(scanner->at - title.data)};
    return STATUS_OK;
}

static Status check_complete(const MshScanner *scanner, const MshFile *file) {
    if (!file->version)
        return refuse_not_msh(scanner);
    for (int i = 0; i < MSH_SECTION_COUNT; i++)
        if (sections[i].required && !file->sections[i].data)
            return REFUSE(scanner->report, IN_FILE(scanner->path),
                          "the mesh has no $%s: it is cut off, or was saved before it was meshed; "
                          "export it again",
                          sections[i].name);
    return STATUS_OK;
}

Status msh_validate(Bytes bytes, const char *path, Report *report, MshFile *file) {
    MshScanner scanner = {path, report, bytes.data, bytes.data, .end = bytes.data + bytes.size};
    *file = (MshFile){0};
    if (!msh_has_more(&scanner))
        return REFUSE(report, IN_FILE(path), "the mesh file is empty; export the mesh again");
    char name[LONGEST_TITLE];
    scanner.section = name;
    while (msh_has_more(&scanner)) {
        const Bytes title = msh_line(&scanner);
        if (title.data[0] != '$' && !file->version)
            return refuse_not_msh(&scanner);
        if (title.data[0] != '$') // as Gmsh does, pass over what stands between sections
            continue;
        snprintf(name, sizeof name, "%.*s",
                 title.size < sizeof name ? (int)title.size - 1 : LONGEST_TITLE - 1,
                 title.data + 1);
        TRY(check_section(&scanner, title, file));
    }
    return check_complete(&scanner, file);
}
