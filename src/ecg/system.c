// A lead system's file has a row for each lead and a column of weights for each electrode. A row
// named * stands for one lead at each electrode, which takes the weight in the column named *.
#include "ecg/system.h"

#include "base/assets.h"
#include "base/table_column.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_LEADS = 4096 };
// What a column holds if it is not the weights of an electrode.
enum { COLUMN_UNKNOWN = NO_INDEX, COLUMN_EACH = -2, COLUMN_TEXT = -3 };

static const char EACH[] = "*";
static const ColumnSpec name_column = {"lead", (const char *const[]){"lead", NULL}, DIMENSION_NONE};

typedef struct {
    const char *name;
    LeadWeights weights; // of the electrodes of the whole set
} Lead;

typedef struct {
    Arena *arena;
    const LeadSource *source;
    Report *report;
    ElectrodeSet set;
    Lead *leads;
    NameIndex leads_by_name;
    int lead_count;
} LeadSystemBuilder;

// The file of one lead system.
typedef struct {
    Table table;
    int names;       // the column with the leads' names
    int *electrodes; // the electrode of each column, or one of the COLUMN_ values
    int first_lead;  // among those of all systems
} SystemFile;

static Status refuse_system(const LeadSystemBuilder *builder, const char *name) {
    return REFUSE(builder->report, builder->source->origin,
                  "'%s' is neither a lead system nor the path of a CSV file; %s", name,
                  asset_suggest(builder->arena, "leads/", name));
}

static Status read_system(const LeadSystemBuilder *builder, const char *name, Table *table) {
    const TableSchema schema = {&name_column, 1, NULL};
    const char *path = arena_format(builder->arena, "leads/%s.csv", name);
    int count = 0;
    const Asset *assets = asset_list(&count);
    for (int i = 0; i < count; i++)
        if (text_same(assets[i].path, path))
            return table_parse(builder->arena, assets[i].path, assets[i].text, &schema,
                               builder->report, table);
    if (!strpbrk(name, "./"))
        return refuse_system(builder, name);
    return table_read(builder->arena, name, builder->source->origin, &schema, builder->report,
                      table);
}

// A number, a fraction such as -1/3, or nothing for 0.
static Status read_weight(const LeadSystemBuilder *builder, const Table *table, Index row,
                          int column, double *weight) {
    const char *text = table_text(table, row, column), *slash = strchr(text, '/');
    *weight = 0;
    if (!slash)
        return text[0] ? table_number(table, row, column, builder->report, weight) : STATUS_OK;
    char *above = arena_format(builder->arena, "%s", text), *below = above + (slash - text);
    *below++ = '\0';
    double divisor = 0;
    if (!text_to_number(text_trim(above), weight) || !text_to_number(text_trim(below), &divisor) ||
        !isfinite(*weight / divisor))
        return REFUSE(builder->report, table_row_origin(table, row),
                      "'%s' is no weight; write a number, or a fraction such as -1/3", text);
    *weight /= divisor;
    return STATUS_OK;
}

static Status refuse_electrode(const LeadSystemBuilder *builder, const char *name,
                               const char *system) {
    const LeadSource *source = builder->source;
    const ElectrodeSet *set = &builder->set;
    if (!source->electrode_file)
        return REFUSE(builder->report, source->origin,
                      "the lead system %s needs the electrode %s, which the mesh does not bring; "
                      "set leads.electrodes to a CSV file of name,x,y,z",
                      system, name);
    const char **names = NEW(builder->arena, const char *, set->file_count);
    for (int i = 0; i < set->file_count; i++)
        names[i] = set->electrodes[i].name;
    return REFUSE(builder->report, source->electrodes_origin,
                  "the lead system %s needs the electrode %s, which %s lacks; add a row for it "
                  "(the file has %.500s)",
                  system, name, source->electrode_file,
                  text_join(builder->arena, names, set->file_count));
}

// Weights rounded to a few digits, such as 0.333, are made to add up to zero exactly.
static Status balance(const LeadSystemBuilder *builder, InputLocation origin, const Lead *lead) {
    LeadTerm *terms = lead->weights.terms;
    double sum = 0, size = 0;
    for (int i = 0; i < lead->weights.count; i++) {
        sum += terms[i].weight;
        size += fabs(terms[i].weight);
    }
    if (!isfinite(size) || fabs(sum) > 0.006 * size)
        return REFUSE(builder->report, origin,
                      "the weights of lead %s add up to %g, so it would depend on where the "
                      "potential is zero; give it a reference, so that they add up to 0",
                      lead->name, sum);
    for (int i = 0; fabs(sum) > 1e-14 * size && i < lead->weights.count; i++)
        terms[i].weight -= sum * fabs(terms[i].weight) / size;
    return STATUS_OK;
}

static const Lead *find_lead(const LeadSystemBuilder *builder, const char *name) {
    const int position = name_index_find(&builder->leads_by_name, name);
    return position == NO_INDEX ? NULL : &builder->leads[position];
}

static bool same_weights(const Lead *a, const Lead *b) {
    bool same = a->weights.count == b->weights.count;
    for (int i = 0; same && i < a->weights.count; i++) {
        const LeadTerm *x = &a->weights.terms[i], *y = &b->weights.terms[i];
        same = x->electrode == y->electrode && fabs(x->weight - y->weight) <= 1e-12;
    }
    return same;
}

// `first` is the first lead of this system. If an earlier system has a different lead of the same
// name, this one is prefixed with its system, as in mason_likar.I.
static Status add_lead(LeadSystemBuilder *builder, InputLocation origin, int first, Lead lead) {
    TRY(balance(builder, origin, &lead));
    const Lead *namesake = find_lead(builder, lead.name);
    if (namesake && namesake - builder->leads < first && !same_weights(namesake, &lead)) {
        lead.name = arena_format(builder->arena, "%s.%s", path_stem(builder->arena, origin.file),
                                 lead.name);
        namesake = find_lead(builder, lead.name);
    }
    if (namesake && same_weights(namesake, &lead))
        return STATUS_OK;
    if (namesake || text_same(lead.name, "time_ms"))
        return REFUSE(builder->report, origin, "the name %s is taken; rename this lead", lead.name);
    if (builder->lead_count == MAX_LEADS)
        return REFUSE(builder->report, origin, "there are more than %d leads; record fewer",
                      MAX_LEADS);
    name_index_add(&builder->leads_by_name, lead.name, builder->lead_count);
    PUSH(builder->arena, builder->leads, builder->lead_count, lead);
    return STATUS_OK;
}

static int by_electrode(const void *a, const void *b) {
    return ((const LeadTerm *)a)->electrode - ((const LeadTerm *)b)->electrode;
}

// `own` is the weight in the column named *.
static Status read_weights(const LeadSystemBuilder *builder, const SystemFile *file, Index row,
                           LeadWeights *weights, double *own) {
    const Table *table = &file->table;
    for (int column = 0; column < table->column_count; column++) {
        LeadTerm term = {file->electrodes[column], 0};
        if (term.electrode != COLUMN_TEXT)
            TRY(read_weight(builder, table, row, column, &term.weight));
        if (term.weight == 0)
            continue;
        if (term.electrode == COLUMN_UNKNOWN)
            return refuse_electrode(builder, table->names[column],
                                    path_stem(builder->arena, table->path));
        if (term.electrode == COLUMN_EACH)
            *own = term.weight;
        else
            PUSH(builder->arena, weights->terms, weights->count, term);
    }
    if (weights->count > 0)
        qsort(weights->terms, (size_t)weights->count, sizeof(LeadTerm), by_electrode);
    else if (*own == 0)
        return REFUSE(builder->report, table_row_origin(table, row),
                      "this lead has no weights; give them under the electrodes' names");
    return STATUS_OK;
}

// A copy of the weights with one more term, which may cancel one of them.
static LeadWeights with_term(Arena *arena, LeadWeights weights, LeadTerm extra) {
    LeadWeights sum = {NEW(arena, LeadTerm, weights.count + 1), 0};
    int i = 0;
    while (i < weights.count && weights.terms[i].electrode < extra.electrode)
        sum.terms[sum.count++] = weights.terms[i++];
    if (i < weights.count && weights.terms[i].electrode == extra.electrode)
        extra.weight += weights.terms[i++].weight;
    if (extra.weight != 0)
        sum.terms[sum.count++] = extra;
    while (i < weights.count)
        sum.terms[sum.count++] = weights.terms[i++];
    return sum;
}

static Status add_row(LeadSystemBuilder *builder, const SystemFile *file, Index row) {
    const ElectrodeSet *set = &builder->set;
    const InputLocation origin = table_row_origin(&file->table, row);
    Lead lead = {.name = table_text(&file->table, row, file->names)};
    if (!lead.name[0])
        return REFUSE(builder->report, origin, "this lead has no name; give it one");
    double own = 0;
    TRY(read_weights(builder, file, row, &lead.weights, &own));
    if ((strcmp(lead.name, EACH) == 0) != (own != 0))
        return REFUSE(builder->report, origin,
                      "a lead named * and a weight in the column * go together; give both or none");
    if (own == 0)
        return add_lead(builder, origin, file->first_lead, lead);
    for (int e = 0; e < (set->file_count ? set->file_count : set->count); e++) {
        const Lead each = {set->electrodes[e].name,
                           with_term(builder->arena, lead.weights, (LeadTerm){e, own})};
        TRY(add_lead(builder, origin, file->first_lead, each));
    }
    return STATUS_OK;
}

static bool has_weights(const Table *table, int column) {
    for (Index row = 0; row < table->row_count; row++) {
        const char *field = table_text(table, row, column);
        if (strpbrk(field, "0123456789") && !field[strspn(field, "0123456789+-.,/eE ")])
            return true;
    }
    return false;
}

// Spreadsheets add columns of notes, and an unnamed first one that numbers the rows.
static int classify_column(const LeadSystemBuilder *builder, const SystemFile *file, int column) {
    const char *heading = file->table.names[column];
    if (column == file->names || (column == 0 && !*heading))
        return COLUMN_TEXT;
    if (strcmp(heading, EACH) == 0)
        return COLUMN_EACH;
    const int electrode = name_index_find(&builder->set.by_name, heading);
    const bool is_note = heading_is_note(heading) || !has_weights(&file->table, column);
    return electrode != NO_INDEX ? electrode : is_note ? COLUMN_TEXT : COLUMN_UNKNOWN;
}

static Status add_system(LeadSystemBuilder *builder, const char *name) {
    SystemFile file = {.first_lead = builder->lead_count};
    const Table *table = &file.table;
    TRY(read_system(builder, name, &file.table));
    TRY(table_require(builder->arena, table, &name_column, builder->report, &file.names));
    if (table->row_count == 0)
        return REFUSE(builder->report, IN_FILE(table->path),
                      "the file has no leads; give a row of weights for each");
    file.electrodes = NEW(builder->arena, int, table->column_count);
    for (int column = 0; column < table->column_count; column++)
        file.electrodes[column] = classify_column(builder, &file, column);
    for (Index row = 0; row < table->row_count; row++)
        TRY(add_row(builder, &file, row));
    return STATUS_OK;
}

// Numbers the electrodes anew, without those that no lead uses.
static LeadSystem keep_used_electrodes(const LeadSystemBuilder *builder) {
    Arena *arena = builder->arena;
    LeadSystem system = {.electrodes = NEW(arena, Electrode, builder->set.count),
                         .lead_names = NEW(arena, const char *, builder->lead_count),
                         .weights = NEW(arena, LeadWeights, builder->lead_count),
                         .lead_count = builder->lead_count};
    bool *used = NEW(arena, bool, builder->set.count);
    int *new_number = NEW(arena, int, builder->set.count);
    for (int lead = 0; lead < system.lead_count; lead++) {
        system.lead_names[lead] = builder->leads[lead].name;
        system.weights[lead] = builder->leads[lead].weights;
        for (int i = 0; i < system.weights[lead].count; i++)
            used[system.weights[lead].terms[i].electrode] = true;
    }
    for (int e = 0; e < builder->set.count; e++) {
        new_number[e] = system.electrode_count;
        if (used[e])
            system.electrodes[system.electrode_count++] = builder->set.electrodes[e];
    }
    for (int lead = 0; lead < system.lead_count; lead++)
        for (int i = 0; i < system.weights[lead].count; i++) {
            LeadTerm *term = &system.weights[lead].terms[i];
            term->electrode = new_number[term->electrode];
        }
    return system;
}

Status lead_system_load(Arena *arena, const LeadSource *source, const Mesh *mesh, Report *report,
                        LeadSystem *system) {
    LeadSystemBuilder builder = {
        .arena = arena, .source = source, .report = report, .leads_by_name = {.arena = arena}};
    TRY(electrodes_load(arena, source, mesh, report, &builder.set));
    for (int i = 0; i < source->systems.count; i++)
        TRY(add_system(&builder, source->systems.names[i]));
    *system = keep_used_electrodes(&builder);
    return STATUS_OK;
}

void lead_system_apply(const LeadSystem *system, const double *potentials, double *leads) {
    for (int lead = 0; lead < system->lead_count; lead++) {
        const LeadWeights *weights = &system->weights[lead];
        leads[lead] = 0;
        for (int i = 0; i < weights->count; i++)
            leads[lead] += weights->terms[i].weight * potentials[weights->terms[i].electrode];
    }
}
