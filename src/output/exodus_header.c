// The dimensions, variables and names that Exodus II prescribes.
#include "output/exodus_file.h"

#include "base/assert.h"
#include "mesh/sort.h"

#include <string.h>

enum { NAME_SIZE = 256 };

static const float EXODUS_VERSION = 6.02F;
static const char *const element_types[] = {"", "BAR2", "TRI3", "TETRA4"};

static void count_groups(ExodusWriter *file, ExodusGroup *groups, int count) {
    GlobalIndex *own = NEW(file->arena, GlobalIndex, 3 * count), *all = own + count;
    GlobalIndex *before = all + count;
    for (int i = 0; i < count; i++)
        own[i] = (GlobalIndex)groups[i].own;
    MPI_Allreduce(own, all, count, MPI_INT64_T, MPI_SUM, file->comm->mpi_comm);
    MPI_Scan(own, before, count, MPI_INT64_T, MPI_SUM, file->comm->mpi_comm);
    for (int i = 0, number = 0; i < count; i++) {
        groups[i].count = (size_t)all[i];
        groups[i].first = (size_t)(before[i] - own[i]);
        groups[i].number = all[i] ? ++number : 0;
    }
    arena_release(own);
}

static ExodusGroup group_of(Arena *arena, const char *kind, const char *name, int tag) {
    return (ExodusGroup){tag, *name ? name : arena_format(arena, "%s %d", kind, tag), .own = 0};
}

void exodus_count(ExodusWriter *file) {
    const FieldMesh *mesh = file->mesh;
    // With one axis, VTK's reader leaves y undefined.
    file->axes = mesh->dimension > 1 ? mesh->dimension : 2;
    file->point_order =
        sort_by_key(file->arena, (const uint64_t *)mesh->point_keys, mesh->point_count);
    file->point_count = (size_t)comm_sum_count(file->comm, mesh->point_count);
    file->element_count = (size_t)comm_sum_count(file->comm, mesh->element_count);
    file->blocks = NEW(file->arena, ExodusGroup, mesh->region_count);
    file->side_sets = NEW(file->arena, ExodusGroup, mesh->surface_count);
    file->block_of = NEW(file->arena, int, mesh->element_count);
    for (int i = 0; i < mesh->region_count; i++)
        file->blocks[i] =
            group_of(file->arena, "region", mesh->regions[i].name, mesh->regions[i].tag);
    for (int i = 0; i < mesh->surface_count; i++)
        file->side_sets[i] =
            group_of(file->arena, "surface", mesh->surfaces[i].name, mesh->surfaces[i].tag);
    for (Index element = 0, block = 0; element < mesh->element_count; element++) {
        for (int tried = 0;
             file->blocks[block].tag != mesh->tags[element] && tried < mesh->region_count; tried++)
            block = (block + 1) % mesh->region_count;
        ASSERT(file->blocks[block].tag == mesh->tags[element]);
        file->block_of[element] = block;
        file->blocks[block].own++;
    }
    file->node_sets = COPY(file->arena, ExodusGroup, file->side_sets, mesh->surface_count);
    for (Index i = 0; i < mesh->surface_node_count && mesh->surface_count > 0; i++)
        file->node_sets[mesh->surface_nodes[i].surface].own++;
    for (Index i = 0; i < mesh->side_count; i++)
        file->side_sets[mesh->sides[i].surface].own++;
    count_groups(file, file->blocks, mesh->region_count);
    count_groups(file, file->side_sets, mesh->surface_count);
    count_groups(file, file->node_sets, mesh->surface_count);
}

int exodus_variable(ExodusWriter *file, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *name = arena_vformat(file->arena, format, arguments);
    va_end(arguments);
    int variable = 0;
    NETCDF(file, nc_inq_varid(file->id, name, &variable));
    arena_release(name);
    return variable;
}

// A list of names, with the tags if they are those of groups.
typedef struct {
    const char *dimension, *variable, *prefix; // only groups have a prefix
    char (*names)[NAME_SIZE];
    int *tags;
    int count;
} NameTable;

enum {
    LIST_AXES,
    LIST_BLOCKS,
    LIST_SIDE_SETS,
    LIST_NODE_SETS,
    LIST_POINT_FIELDS,
    LIST_ELEMENT_FIELDS,
    LISTS
};

static void list_add(Arena *arena, NameTable *list, const char *name, int tag) {
    list->names = arena_reserve(arena, list->names, list->count + 1, NAME_SIZE);
    snprintf(list->names[list->count], NAME_SIZE, "%s", name);
    PUSH(arena, list->tags, list->count, tag);
}

static void list_groups(Arena *arena, NameTable *list, const ExodusGroup *groups, int count) {
    for (int i = 0; i < count; i++)
        if (groups[i].number)
            list_add(arena, list, groups[i].name, groups[i].tag);
}

static void make_lists(const ExodusWriter *file, NameTable lists[LISTS]) {
    const FieldMesh *mesh = file->mesh;
    lists[LIST_AXES] = (NameTable){"num_dim", "coor_names", .count = 0};
    lists[LIST_BLOCKS] = (NameTable){"num_el_blk", "eb_names", "eb", .count = 0};
    lists[LIST_SIDE_SETS] = (NameTable){"num_side_sets", "ss_names", "ss", .count = 0};
    lists[LIST_NODE_SETS] = (NameTable){"num_node_sets", "ns_names", "ns", .count = 0};
    lists[LIST_POINT_FIELDS] = (NameTable){"num_nod_var", "name_nod_var", .count = 0};
    lists[LIST_ELEMENT_FIELDS] = (NameTable){"num_elem_var", "name_elem_var", .count = 0};
    for (int k = 0; k < file->axes; k++)
        list_add(file->arena, &lists[LIST_AXES], (char[]){"xyz"[k], '\0'}, 0);
    list_groups(file->arena, &lists[LIST_BLOCKS], file->blocks, mesh->region_count);
    list_groups(file->arena, &lists[LIST_SIDE_SETS], file->side_sets, mesh->surface_count);
    list_groups(file->arena, &lists[LIST_NODE_SETS], file->node_sets, mesh->surface_count);
    for (int i = 0; i < file->point_field_count; i++)
        list_add(file->arena, &lists[LIST_POINT_FIELDS], file->point_fields[i].name, 0);
    for (int i = 0; i < mesh->element_field_count; i++)
        list_add(file->arena, &lists[LIST_ELEMENT_FIELDS], mesh->element_fields[i].name, 0);
}

static const char *numbered(const ExodusWriter *file, const char *stem, int number) {
    return arena_format(file->arena, "%s%d", stem, number);
}

static int define_dimension(ExodusWriter *file, const char *name, size_t length) {
    int dimension = 0;
    NETCDF(file, nc_def_dim(file->id, name, length, &dimension));
    return dimension;
}

static int define(ExodusWriter *file, const char *name, nc_type type, int rank,
                  const int *dimensions) {
    int variable = 0;
    NETCDF(file, nc_def_var(file->id, name, type, rank, dimensions, &variable));
    return variable;
}

static void put_text(ExodusWriter *file, int variable, const char *name, const char *text) {
    NETCDF(file, nc_put_att_text(file->id, variable, name, strlen(text) + 1, text));
}

static void define_attributes(ExodusWriter *file) {
    static const struct {
        const char *name;
        int value;
    } integers[] = {{"floating_point_word_size", sizeof(double)},
                    {"file_size", 1},
                    {"maximum_name_length", NAME_SIZE - 1},
                    {"int64_status", 0},
                    {"format_version", EXODUS_FORMAT_VERSION}};
    NETCDF(file,
           nc_put_att_float(file->id, NC_GLOBAL, "api_version", NC_FLOAT, 1, &EXODUS_VERSION));
    NETCDF(file, nc_put_att_float(file->id, NC_GLOBAL, "version", NC_FLOAT, 1, &EXODUS_VERSION));
    for (int i = 0; i < LENGTH(integers); i++)
        NETCDF(file, nc_put_att_int(file->id, NC_GLOBAL, integers[i].name, NC_INT, 1,
                                    &integers[i].value));
    put_text(file, NC_GLOBAL, "title", "ecgsim fields");
    put_text(file, NC_GLOBAL, "format", "ecgsim fields");
    put_text(file, NC_GLOBAL, "program_version", ECGSIM_VERSION);
}

static void define_list(ExodusWriter *file, const NameTable *list, int name_size) {
    const int count = define_dimension(file, list->dimension, list->count);
    define(file, list->variable, NC_CHAR, 2, (int[]){count, name_size});
    if (!list->prefix)
        return;
    define(file, arena_format(file->arena, "%s_status", list->prefix), NC_INT, 1, &count);
    const char *tags = arena_format(file->arena, "%s_prop1", list->prefix);
    put_text(file, define(file, tags, NC_INT, 1, &count), "name", "ID");
}

static void write_list(ExodusWriter *file, const NameTable *list) {
    NETCDF(file,
           nc_put_var_text(file->id, exodus_variable(file, "%s", list->variable), *list->names));
    if (!list->prefix)
        return;
    NETCDF(file,
           nc_put_var_int(file->id, exodus_variable(file, "%s_prop1", list->prefix), list->tags));
    for (int i = 0; i < list->count; i++)
        list->tags[i] = true;
    NETCDF(file,
           nc_put_var_int(file->id, exodus_variable(file, "%s_status", list->prefix), list->tags));
}

// Exodus repeats the element fields in every frame, so they are stored in single precision.
static void define_block(ExodusWriter *file, const ExodusGroup *block, int time) {
    const int shape[] = {
        define_dimension(file, numbered(file, "num_el_in_blk", block->number), block->count),
        define_dimension(file, numbered(file, "num_nod_per_el", block->number),
                         file->mesh->dimension + 1)};
    put_text(file, define(file, numbered(file, "connect", block->number), NC_INT, 2, shape),
             "elem_type", element_types[file->mesh->dimension]);
    for (int i = 1; i <= file->mesh->element_field_count; i++)
        define(file, arena_format(file->arena, "vals_elem_var%deb%d", i, block->number), NC_FLOAT,
               2, (int[]){time, shape[0]});
}

static void define_side_set(ExodusWriter *file, const ExodusGroup *set) {
    const int count =
        define_dimension(file, numbered(file, "num_side_ss", set->number), set->count);
    define(file, numbered(file, "elem_ss", set->number), NC_INT, 1, &count);
    define(file, numbered(file, "side_ss", set->number), NC_INT, 1, &count);
}

static void define_node_set(ExodusWriter *file, const ExodusGroup *set) {
    const int count = define_dimension(file, numbered(file, "num_nod_ns", set->number), set->count);
    define(file, numbered(file, "node_ns", set->number), NC_INT, 1, &count);
}

void exodus_define(ExodusWriter *file) {
    const FieldMesh *mesh = file->mesh;
    NameTable lists[LISTS];
    make_lists(file, lists);
    define_attributes(file);
    define_dimension(file, "len_string", 33);
    define_dimension(file, "len_line", 81);
    define_dimension(file, "four", 4);
    define_dimension(file, "num_elem", file->element_count);
    const int name_size = define_dimension(file, "len_name", NAME_SIZE);
    const int time = define_dimension(file, "time_step", NC_UNLIMITED);
    const int points = define_dimension(file, "num_nodes", file->point_count);
    define(file, "time_whole", NC_DOUBLE, 1, &time);
    for (int i = 0; i < LISTS; i++)
        if (lists[i].count > 0)
            define_list(file, &lists[i], name_size);
    for (int k = 0; k < file->axes; k++)
        define(file, arena_format(file->arena, "coord%c", "xyz"[k]), NC_DOUBLE, 1, &points);
    for (int i = 1; i <= file->point_field_count; i++)
        define(file, numbered(file, "vals_nod_var", i), NC_DOUBLE, 2, (int[]){time, points});
    for (int i = 0; i < mesh->region_count; i++)
        if (file->blocks[i].number)
            define_block(file, &file->blocks[i], time);
    for (int i = 0; i < mesh->surface_count; i++)
        if (file->side_sets[i].number)
            define_side_set(file, &file->side_sets[i]);
    for (int i = 0; i < mesh->surface_count; i++)
        if (file->node_sets[i].number)
            define_node_set(file, &file->node_sets[i]);
    NETCDF(file, nc_enddef(file->id));
    for (int i = 0; i < LISTS; i++)
        if (lists[i].count > 0)
            write_list(file, &lists[i]);
}

static size_t length_of(const ExodusWriter *file, const char *name) {
    int dimension = 0;
    size_t length = 0;
    if (nc_inq_dimid(file->id, name, &dimension) == NC_NOERR)
        nc_inq_dimlen(file->id, dimension, &length);
    return length;
}

static bool list_matches(ExodusWriter *file, const NameTable *list) {
    if (length_of(file, list->dimension) != (size_t)list->count)
        return false;
    for (size_t i = 0; i < (size_t)list->count; i++) {
        char name[NAME_SIZE] = "";
        NETCDF(file, nc_get_vara_text(file->id, exodus_variable(file, "%s", list->variable),
                                      (size_t[]){i, 0}, (size_t[]){1, NAME_SIZE}, name));
        if (strncmp(name, list->names[i], NAME_SIZE) != 0)
            return false;
    }
    return true;
}

bool exodus_matches(ExodusWriter *file) {
    NameTable lists[LISTS];
    make_lists(file, lists);
    size_t values = 0;
    int version = 0;
    if (nc_inq_attlen(file->id, NC_GLOBAL, "format_version", &values) == NC_NOERR && values == 1)
        nc_get_att_int(file->id, NC_GLOBAL, "format_version", &version);
    bool matches = version == EXODUS_FORMAT_VERSION &&
                   length_of(file, "num_nodes") == file->point_count &&
                   length_of(file, "num_elem") == file->element_count;
    // Node sets are optional in this version of the format, and adding frames does not touch them.
    for (int i = 0; i < LISTS; i++)
        matches = matches && (i == LIST_NODE_SETS || list_matches(file, &lists[i]));
    file->frame_count = length_of(file, "time_step");
    return matches;
}
