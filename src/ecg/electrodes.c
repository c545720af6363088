#include "ecg/electrodes.h"

#include "base/table_column.h"

static const ColumnSpec columns[] = {
    {"name", (const char *const[]){"name", "electrode", "label", NULL}, DIMENSION_NONE},
    POSITION_COLUMNS,
};

// Returns the position of the electrode of this name, which is an earlier one if the name is taken.
static int add_electrode(Arena *arena, ElectrodeSet *set, Electrode electrode) {
    const int position = name_index_add(&set->by_name, electrode.name, set->count);
    if (position == set->count)
        PUSH(arena, set->electrodes, set->count, electrode);
    return position;
}

static Status read_file(Arena *arena, const LeadSource *source, int dimension, Report *report,
                        ElectrodeSet *set) {
    const TableSchema schema = {columns, LENGTH(columns), NULL};
    Table table;
    int names = 0;
    Vec3 *positions = NULL;
    TRY(table_read(arena, source->electrode_file, source->electrodes_origin, &schema, report,
                   &table));
    TRY(table_require(arena, &table, &columns[0], report, &names));
    if (table.row_count == 0 || table.row_count > MAX_ELECTRODES)
        return REFUSE(report, IN_FILE(table.path),
                      "the file has %d electrodes; give 1 to %d, as rows of name,x,y,z",
                      table.row_count, MAX_ELECTRODES);
    TRY(table_positions(arena, &table, dimension, source->mesh_scale, report, &positions));
    for (Index row = 0; row < table.row_count; row++) {
        const Electrode electrode = {table_text(&table, row, names), positions[row],
                                     table_row_origin(&table, row)};
        if (!electrode.name[0])
            return REFUSE(report, electrode.origin, "this electrode has no name; give it one");
        const int position = add_electrode(arena, set, electrode);
        if (position != row)
            return REFUSE(report, electrode.origin,
                          "electrode %s is already on line %d; remove or rename one",
                          electrode.name, table.lines[position]);
    }
    set->file_count = set->count;
    return STATUS_OK;
}

Status electrodes_load(Arena *arena, const LeadSource *source, const Mesh *mesh, Report *report,
                       ElectrodeSet *set) {
    *set = (ElectrodeSet){.by_name = {.arena = arena}};
    if (source->electrode_file)
        TRY(read_file(arena, source, mesh->dimension, report, set));
    for (int i = 0; i < mesh->landmark_count; i++) {
        const Landmark *landmark = &mesh->landmarks[i];
        add_electrode(arena, set, (Electrode){landmark->name, landmark->position, source->origin});
    }
    return STATUS_OK;
}
