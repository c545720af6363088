#include "base/table.h"
#include "output/chart.h"
#include "output/csv.h"
#include "output/scale.h"
#include "output/svg.h"
#include "support/check.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    FILE *stream;
    char *text;
    size_t size;
} Page;

static void free_page(void *handle) {
    Page *page = handle;
    fclose(page->stream);
    free(page->text);
}

static Page *open_page(const Bench *bench) {
    Page *page = NEW(bench->arena, Page, 1);
    page->stream = open_memstream(&page->text, &page->size);
    arena_defer(bench->arena, free_page, page);
    return page;
}

static const char *written(const Page *page) {
    fflush(page->stream);
    return page->text;
}

static void csv_keeps_text_as_text(void **state) {
    const Bench *bench = *state;
    const Page *page = open_page(bench);
    Csv csv = {.stream = page->stream};
    static const char *const texts[] = {"=1+1", "-aVR", "-2.5", "a,\"b\"", "@x"};
    for (int i = 0; i < LENGTH(texts); i++)
        csv_text(&csv, texts[i]);
    csv_number(&csv, -0.0);
    csv_number(&csv, NAN);
    csv_number(&csv, 1.0 / 3);
    csv_end_row(&csv);
    assert_string_equal(written(page), "'=1+1,'-aVR,-2.5,\"a,\"\"b\"\"\",'@x,0,,0.3333333333\n");
}

static void any_name_survives_a_csv_file(void **state) {
    Bench *bench = *state;
    static const char letters[] = "ab1=+-@,;\"#<";
    for (int trial = 0; trial < 300; trial++) {
        char name[6] = {0};
        for (int i = 0; i <= trial % 5; i++)
            name[i] = letters[(int)(bench_random(bench) * (LENGTH(letters) - 1))];
        const Page *page = open_page(bench);
        fputs("name,value\n", page->stream);
        Csv csv = {.stream = page->stream};
        csv_text(&csv, name);
        csv_number(&csv, trial);
        Table table;
        assert_ok(bench, table_parse(bench->arena, "names.csv", written(page), NULL, bench->report,
                                     &table));
        assert_int_equal(table.row_count, 1);
        assert_string_equal(csv_original_text(table_text(&table, 0, 0)), name);
    }
}

static void svg_keeps_text_as_text(void **state) {
    const Page *page = open_page(*state);
    svg_text(page->stream, 0, 0, (Font){.size = 1}, "<b>&µ\x01\xff\xed\xa0\x80");
    assert_non_null(strstr(written(page), ">&lt;b&gt;&amp;µ�����</text>"));
}

static void a_thinned_line_keeps_its_peaks(void **state) {
    const Page *page = open_page(*state);
    Polyline line = polyline_begin(page->stream, (Pen){"#000", 1, false});
    for (int i = 0; i < 100000; i++)
        polyline_add(&line, i * 1e-4, i == 777 ? 42 : i == 778 ? -42 : 0);
    polyline_end(&line);
    assert_non_null(strstr(written(page), " 42.00"));
    assert_non_null(strstr(written(page), " -42.00"));
    assert_true(page->size < 4000);
}

static void any_range_has_distinct_ticks_within_it(void **state) {
    Bench *bench = *state;
    for (int trial = 0; trial < 2000; trial++) {
        const double low = pow(10, 40 * bench_random(bench) - 20);
        AxisScale scale = scale_create(trial % 2, 0, 400);
        scale_include(&scale, trial % 4 == 2 ? -low : low);
        scale_include(&scale, low * (1 + pow(10, 30 * bench_random(bench) - 18)));
        scale_finish(&scale, 0.05);
        assert_in_range(scale.tick_count, 2, 14);
        for (int i = 0; i < scale.tick_count; i++) {
            assert_near(scale_position(&scale, scale.ticks[i].value), 200, 200.01);
            assert_true(i == 0 || strcmp(scale.ticks[i].label, scale.ticks[i - 1].label) != 0);
        }
    }
}

static void a_chart_leaves_out_what_it_cannot_show(void **state) {
    const Bench *bench = *state;
    const double x[] = {0.1, 0.2, 0.4, 0.8}, y[] = {1e-3, 0, NAN, 6e-2}, slopes[] = {1, 2};
    const Curve curves[] = {{"first", x, y, 4, true, false}, {"second", x, x, 4, true, true}};
    const ChartAxis h = {"h", true, 0, 0}, error = {"error", true, 0, 0};
    const Panel panels[] = {{"both", h, error, curves, 2, slopes, 2},
                            {"linear", .curves = curves + 1, .curve_count = 1},
                            {.title = "empty"}};
    const Page *page = open_page(bench);
    chart_write(bench->arena, page->stream, &(Chart){"Errors", panels, LENGTH(panels), 0});
    assert_null(strstr(written(page), "nan"));
    assert_null(strstr(written(page), "inf"));
    assert_non_null(strstr(written(page), ">slope 2<"));
    const char *entry = strstr(written(page), ">second<");
    assert_true(entry && !strstr(entry + 1, ">second<"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(csv_keeps_text_as_text),
        TEST(any_name_survives_a_csv_file),
        TEST(svg_keeps_text_as_text),
        TEST(a_thinned_line_keeps_its_peaks),
        TEST(any_range_has_distinct_ticks_within_it),
        TEST(a_chart_leaves_out_what_it_cannot_show),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
