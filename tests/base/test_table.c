#include "base/table_column.h"
#include "support/check.h"

#include <string.h>

static const ColumnSpec columns[] = {{"name", (const char *const[]){"name", NULL}, DIMENSION_NONE},
                                     POSITION_COLUMNS};
static const TableSchema *const expected = &(const TableSchema){columns, LENGTH(columns), NULL};

// The last value in the column x, for a mesh in mm.
static Status last_x(const Bench *bench, const char *text, const TableSchema *schema, double *x) {
    Table table;
    Vec3 *positions;
    TRY(table_read(bench->arena, bench_write(bench, "t.csv", text), NOWHERE, schema, bench->report,
                   &table));
    TRY(table_positions(bench->arena, &table, 1, 0.1, bench->report, &positions));
    *x = positions[table.row_count - 1].x[0];
    return STATUS_OK;
}

static void tables_are_read_as_they_are_saved(void **state) {
    const Bench *bench = *state;
    const char *const texts[] = {
        "name,x,y\nRA,-1.5,2",
        "Electrodes of subject 3,,\r\n\r\nY, X ,Name\r\n,,\r\n2, -1.5 ,RA\r\n\r\n",
        "sep=;\nname;x;y\nRA;-1,500;2\n",
        "Subject 3, supine\nname;x;y\nRA;-1,5;2,5\nLA;-1,5;2,5\n",
        "Subject 3, supine\nname;x\nRA;-1.5\nLA;-1.5\n",
        "name\tx\ty\n\"R\nA\"\t-1,5\t2\n",
        "\"name\",\"x\",\"y\",\n\"R, \"\"A\"\"\",\"-1,5\",\"2\",\n",
        "# each x, in mm\n,name,x\n0,RA,-15e-1\n# the end\n",
    };
    double x = 0;
    for (int i = 0; i < 2 * LENGTH(texts); i++) {
        assert_ok(bench, last_x(bench, texts[i / 2], i % 2 ? expected : NULL, &x));
        assert_near(x, -1.5, 0);
    }
    assert_ok(bench, last_x(bench, "# y   x\n 1  \t 7\n", expected, &x));
    assert_near(x, 7, 0);
}

static void what_is_ambiguous_is_refused_with_its_line(void **state) {
    const Bench *bench = *state;
    const char *const cases[][2] = {
        {"\n \n", "the file is empty"},
        {"RA,1,2\n", "there is no header"},
        {"name,y\nRA,1\n", "t.csv:1: there is no column 'x'; the header has name, y"},
        {"x,X\n1,2\n", "two columns are called 'X'"},
        {"name,x\n\nRA,1,5\n", "t.csv:3: this row has 3 fields"},
        {"name,x\nRA\n", "t.csv:2: column 'x' is empty"},
        {"name,x\nRA,\"1,234\"\n", "'1,234' in column 'x' may mark decimals or thousands"},
        {"name,x (furlongs)\nRA,1\n",
         "t.csv:1: 'furlongs' in column 'x (furlongs)' is not a known"},
        {"name,x [ms]\nRA,1\n", "'ms' in column 'x [ms]' is the wrong unit"},
        {"name,x_ft\nRA,1\n", "'x_ft' does not end in a known unit"},
        {"name,x\n,(ft)\nRA,1\n", "'ft' in column 'x' is not a known unit"},
        {"name,x\nRA,1 ft\n", "t.csv:2: 'ft' in column 'x' is not a known unit"},
        {"name,x,unit\nRA,1,ft\n", "t.csv:2: 'ft' in column 'x' is not a known unit"},
        {"name,x\nA,\nRA,1\n", "t.csv:2: column 'x' is empty"},
        {"name,x\nRA,0.25-\n", "'0.25-' in column 'x' is not a number"},
        {"name,x\nRA,1\nname,x\nLA,2\n", "t.csv:3: 'x' in column 'x' is not a number"},
        {"x,name\n1,RA\n#DIV/0!,LA\n", "t.csv:3: '#DIV/0!' in column 'x' is not a number"},
        {"x;name\n#NV;LA\n1;RA\n", "t.csv:2: '#NV' in column 'x' is not a number"},
        {"x,y\n1,2\n#####,3\n", "t.csv:3: '#####' in column 'x' is not a number"},
        {"name;x\nLA;1,5\nRA;1.234\n", "t.csv:3: '1.234' in column 'x' has a point"},
        {"name,x\n\"RA,1\nLA,2\n", "t.csv:2: a quote is opened here"},
    };
    double x;
    for (int i = 0; i < LENGTH(cases); i++)
        assert_refused(bench, last_x(bench, cases[i][0], expected, &x), cases[i][1]);
}

static void units_and_lines_above_the_header_do_not_change_a_value(void **state) {
    const Bench *bench = *state;
    const char *const texts[] = {
        "name,x (mm)\nRA,1250\n",
        "name,X_CM\nRA,125\n",
        "name,x [metres]\nRA,1.25\n",
        "name,x/cm\nRA,125\n",
        "name,x in Centimeters\nRA,125\n",
        "name;x, m\nRA;1,25\n",
        "name x (m) y (m)\nRA 1.25 0\n",
        "x (cm),y (cm)\n125,0\n",
        "name,x\n,micrometres\nRA,1250000\n",
        "'name','x'\n'','cm'\nRA,125\n",
        "# x, y\n# cm, cm\n125,0\n",
        "name,x\nRA,125 cm\n",
        "name,x,unit\nLA,1,mm\nRA,1.25,m\n",
        "name,x_cm,x\nRA,7,1250\n",
        "name,x\nRA,\"1,250.0\"\n",
        "name;x\nLA;0,5\nRA;1 250\n",
        "name;x\nRA;1.250,0\n",
        "name,x,note\nRA,1250.0,\"1,2\"\n",
        "```csv\nname,x\nRA,1250\n```\n",
        "Name,Subject 7\nAge,54\n\nname,x\nRA,1250\n",
        "Name,Subject 7,,\nname,x,y,z\nRA,1250,0,0\n",
        "X,left,Y,back,wide\nname;x;y\nRA;1250;0\n",
        "x y z of each electrode\nname,x\nRA,1250\n",
        "name,x\n,-\nRA,1250\n",
        "| name | x |\n|:---|---:|\n| RA | 1250 |\n",
        "name;x;place\nLA;1.125;1,5 fingers up\nRA;1250;\n",
        "name,x\nx,1\nname,1250\n",
    };
    double x = 0;
    for (int i = 0; i < LENGTH(texts); i++) {
        assert_ok(bench, last_x(bench, texts[i], expected, &x));
        assert_near(x, 1250, 1e-10);
    }
    assert_int_equal(bench->report->warning_count, 0);
}

static bool warned(const Bench *bench, const char *words) {
    for (int i = 0; i < bench->report->warning_count; i++)
        if (strstr(bench->report->warnings[i], words))
            return true;
    return false;
}

static void what_is_passed_over_is_warned_of(void **state) {
    const Bench *bench = *state;
    double x = 0;
    assert_ok(bench, last_x(bench, "name,x\n# left, then right\nRA,1\n####\n", expected, &x));
    assert_int_equal(bench->report->warning_count, 0);
    assert_ok(bench, last_x(bench, "name,x\nRA,1\n#1,2\n# LA,3\n", expected, &x));
    assert_true(warned(bench, "t.csv:3: this row starts with #, and is skipped as a comment (2"));
    assert_ok(bench, last_x(bench, "name,x\nRA,1\nTotal,1\n", expected, &x));
    assert_true(warned(bench, "t.csv:3: the row 'Total' is read like any other"));
    assert_ok(bench, last_x(bench, "Units: cm\nname,x\nRA,1\n", expected, &x));
    assert_true(warned(bench, "the unit 'cm' above the header is not applied"));
    assert_ok(bench, last_x(bench, "name,x_cm\n,m\nRA,1\n", expected, &x));
    assert_true(warned(bench, "'x_cm' is read in m"));
    assert_near(x, 1000, 1e-10);
}

// Appends a random field in quotes, and gives its content.
static const char *append_random_field(Bench *bench, char **end) {
    static const char letters[] = "a1,;\t|\"# \n";
    char *field = arena_format(bench->arena, "<......>");
    for (int i = 1; field[i] != '>'; i++)
        field[i] = letters[(int)(bench_random(bench) * (sizeof letters - 1))];
    *(*end)++ = '"';
    for (const char *c = field; *c; c++)
        *end += sprintf(*end, "%c%s", *c, *c == '"' ? "\"" : "");
    *(*end)++ = '"';
    return field;
}

static void any_quoted_text_comes_back(void **state) {
    Bench *bench = *state;
    enum { FIELDS = 12 };
    for (int trial = 0; trial < 200; trial++) {
        const char separator = ",;\t|"[trial % 4], *fields[FIELDS];
        char text[FIELDS * 20 + 10] = "", *end = text + sprintf(text, "name%cx\n", separator);
        for (int i = 0; i < FIELDS; i++) {
            fields[i] = append_random_field(bench, &end);
            *end++ = i % 2 ? '\n' : separator;
        }
        Table table;
        assert_ok(bench, table_parse(bench->arena, "t.csv", text, expected, bench->report, &table));
        assert_int_equal(table.row_count, FIELDS / 2);
        for (int i = 0; i < FIELDS; i++)
            assert_string_equal(table_text(&table, i / 2, i % 2), fields[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(tables_are_read_as_they_are_saved),
        TEST(what_is_ambiguous_is_refused_with_its_line),
        TEST(units_and_lines_above_the_header_do_not_change_a_value),
        TEST(what_is_passed_over_is_warned_of),
        TEST(any_quoted_text_comes_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
