// Finds the columns of a table, and reads their numbers in the program's units. A unit may stand
// beside a number, in a row under the header, in the heading, or in a column called "unit"; the
// first of these that is given counts. No call is collective.
#pragma once

#include "base/table.h"

// The column whose heading fits best. NO_INDEX if there is none.
int table_match(Arena *arena, const Table *table, const ColumnSpec *spec);
// The same, but refuses a table that lacks the column.
Status table_require(Arena *arena, const Table *table, const ColumnSpec *spec, Report *report,
                     int *column);
// Whether any field of the column is a number, with or without a unit.
bool table_has_numbers(const Table *table, int column);
// A field that must be a number with no unit.
Status table_number(const Table *table, Index row, int column, Report *report, double *number);

// A column of numbers, and how to read it.
typedef struct {
    int index;
    Dimension dimension;
    const char *unit; // of the numbers that have no other; "" if the table gives none
    double bare_unit; // that of a bare number and of the result, in the program's unit; 0 means 1
    bool allows_gaps; // a missing value becomes NAN, and is not refused
} NumericColumn;

// The unit of a column: that of the row of units, else `heading_unit`. Warns if they differ.
const char *table_column_unit(const Table *table, int column, Dimension dimension,
                              const char *heading_unit, Report *report);
// Fills one value for each row. Refuses a unit that is unknown or of another dimension.
Status table_values(const Table *table, NumericColumn column, Report *report, double *values);

typedef struct {
    bool optional, allows_gaps;
    double bare_unit; // as in NumericColumn
} ColumnOptions;

// Finds a column and reads it into the arena. `values` is NULL if it is optional and absent.
Status table_quantity(Arena *arena, const Table *table, const ColumnSpec *spec,
                      ColumnOptions options, Report *report, double **values);

// The columns x, y and z, in this order, for the schema of a table of points.
// clang-format off
#define POSITION_COLUMNS                                                                           \
    {"x", (const char *const[]){"x", NULL}, DIMENSION_LENGTH},                                     \
    {"y", (const char *const[]){"y", NULL}, DIMENSION_LENGTH},                                     \
    {"z", (const char *const[]){"z", NULL}, DIMENSION_LENGTH}
// clang-format on

// Reads those columns into the arena, in the mesh's unit, which is `mesh_scale` cm. Coordinates
// beyond the mesh's dimension may be left out.
Status table_positions(Arena *arena, const Table *table, int dimension, double mesh_scale,
                       Report *report, Vec3 **positions);
