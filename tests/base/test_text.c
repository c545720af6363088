#include "base/assets.h"
#include "base/text.h"
#include "support/check.h"

#include <iconv.h>
#include <string.h>
#include <sys/stat.h>

static const char *read_back(const Bench *bench, const void *data, size_t size) {
    char *text = NULL;
    const char *path = bench_write_bytes(bench, "a.txt", data, size);
    assert_ok(bench, text_read(bench->arena, path, NOWHERE, 1000, bench->report, &text));
    return text;
}

static void every_encoding_gives_the_same_text(void **state) {
    const Bench *bench = *state;
    const char *const encodings[] = {"UTF-8",    "UTF-16", "UTF-16LE",
                                     "UTF-16BE", "UTF-32", "WINDOWS-1252"};
    for (int i = 0; i < LENGTH(encodings); i++) {
        char *in = arena_format(bench->arena, "c = 1\u00a0µF/cm²\r\nb\rc\n"), encoded[200],
             *out = encoded;
        size_t left = strlen(in), room = sizeof encoded;
        iconv_t converter = iconv_open(encodings[i], "UTF-8");
        assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
        iconv_close(converter);
        assert_string_equal(read_back(bench, encoded, (size_t)(out - encoded)),
                            "c = 1 µF/cm²\nb\nc\n");
    }
    assert_string_equal(read_back(bench, "\xef\xbb\xbfz", 4), "z");
    assert_string_equal(read_back(bench, "", 0), "");
    assert_int_equal(bench->report->warning_count, 0);
    read_back(bench, "\xd2\xf3\xe4", 3); // Cyrillic
    assert_int_equal(bench->report->warning_count, 1);
}

static void what_is_no_text_file_is_refused_at_once(void **state) {
    const Bench *bench = *state;
    const char *pipe = arena_format(bench->arena, "%s/pipe", bench->folder);
    assert_int_equal(mkfifo(pipe, 0600), 0);
    const char *const cases[][2] = {
        {pipe, "name a plain file"},
        {bench->folder, "name a plain file"},
        {arena_format(bench->arena, "%s/none", bench->folder), "case.ini:3: cannot open"},
        {bench_write_bytes(bench, "binary", "abc\0d", 5), "not a text file"},
        {bench_write_bytes(bench, "cut", "\xff\xfez\0y", 5), "damaged"},
        {bench_write(bench, "long", "123456789"), "over the limit of 8"},
    };
    char *text;
    for (int i = 0; i < LENGTH(cases); i++)
        assert_refused(bench,
                       text_read(bench->arena, cases[i][0], (InputLocation){"case.ini", 3}, 8,
                                 bench->report, &text),
                       cases[i][1]);
}

static void numbers_survive_printing(void **state) {
    Bench *bench = *state;
    double read;
    for (int i = 0; i < 1000; i++) {
        const double number =
            (bench_random(bench) - 0.5) * pow(10, 600 * bench_random(bench) - 300);
        assert_true(text_to_number(arena_format(bench->arena, "%.17g", number), &read));
        assert_true(read == number);
    }
    const char *const others[] = {"",      "1 ",   "1,5", "nan", "inf",
                                  "1e999", "0x10", "1e",  "-",   "1.2.3"};
    for (int i = 0; i < LENGTH(others); i++)
        assert_false(text_to_number(others[i], &read));
}

static void only_near_words_are_suggested(void **state) {
    (void)state;
    const char *const words[] = {"step", "end", "surface_to_volume", "sigma_i", "sigma_e"};
    assert_string_equal(text_nearest("setp", words, 5), "step");
    assert_string_equal(text_nearest("SIGMAE", words, 5), "sigma_e");
    assert_string_equal(text_nearest("surface", words, 5), "surface_to_volume");
    assert_null(text_nearest("theta", words, 5));
}

static void paths_are_taken_apart(void **state) {
    Arena *arena = ((const Bench *)*state)->arena;
    assert_string_equal(path_beside(arena, "a/b.ini", "../c"), "a/../c");
    assert_string_equal(path_beside(arena, "b.ini", "c"), "c");
    assert_string_equal(path_beside(arena, "a/b.ini", "/c"), "/c");
    assert_string_equal(path_extension("a.d/b"), "");
    assert_string_equal(path_stem(arena, "a.d/b.1.ini"), "b.1");
}

static void assets_are_the_projects_files(void **state) {
    const Bench *bench = *state;
    int count;
    const Asset *assets = asset_list(&count);
    for (int i = 0; i < count; i++) {
        Bytes bytes;
        const char *path = arena_format(bench->arena, PROJECT_DIR "/%s", assets[i].path);
        assert_ok(bench, file_read(bench->arena, path, NOWHERE, SIZE_MAX, bench->report, &bytes));
        assert_string_equal(assets[i].text, bytes.data);
    }
    assert_non_null(asset_find("leads/standard12.csv"));
    assert_null(asset_find("leads"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_encoding_gives_the_same_text),
        TEST(what_is_no_text_file_is_refused_at_once),
        TEST(numbers_survive_printing),
        TEST(only_near_words_are_suggested),
        TEST(paths_are_taken_apart),
        TEST(assets_are_the_projects_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
