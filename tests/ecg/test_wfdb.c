// WFDB records: each format against bytes worked out from its definition, and seeded damage.
#include "base/text.h"
#include "ecg/trace_read.h"
#include "output/wfdb_write.h"
#include "support/check.h"

#include <string.h>

static Status load(const Bench *bench, const char *header, const char *samples, size_t size,
                   Trace *trace) {
    bench_write_bytes(bench, "r.dat", samples, size);
    return trace_read(bench->arena, bench_write(bench, "r.hea", header), 0, bench->report, trace);
}

// Each holds the samples 100 and -3.
static void every_format_is_decoded(void **state) {
    const Bench *bench = *state;
    static const struct {
        const char *format, *bytes;
        size_t size;
    } cases[] = {{"16", "\x64\0\xfd\xff", 4},       {"16+2", "ab\x64\0\xfd\xff", 6},
                 {"61", "\0\x64\xff\xfd", 4},       {"80", "\xe4\x7d", 2},
                 {"160", "\x64\x80\xfd\x7f", 4},    {"212", "\x64\xf0\xfd", 3},
                 {"24", "\x64\0\0\xfd\xff\xff", 6}, {"32", "\x64\0\0\0\xfd\xff\xff\xff", 8}};
    for (int i = 0; i < LENGTH(cases); i++) {
        Trace trace;
        const char *header = arena_format(
            bench->arena, "# note\r\nr 1 500 2\r\nr.dat %s 2(-5)/uV 0 0 100 97 0 avr\r\n",
            cases[i].format);
        assert_ok(bench, load(bench, header, cases[i].bytes, cases[i].size, &trace));
        assert_string_equal(trace.names[0], "aVR");
        assert_near(trace.times[1], 2, 0);
        assert_near(trace.columns[0][0], 0.0525, 1e-15);
        assert_near(trace.columns[0][1], 0.001, 1e-15);
    }
    assert_int_equal(bench->report->warning_count, 0);
}

static void a_written_record_reads_back(void **state) {
    Bench *bench = *state;
    Trace ecg = trace_create(bench->arena, "made", 3, 101), back;
    const double sizes[] = {1, 20, 3000};
    ecg.row_count = 101;
    for (int lead = 0; lead < 3; lead++) {
        ecg.names[lead] = arena_format(bench->arena, "lead %d", lead);
        for (Index row = 0; row < ecg.row_count; row++) {
            ecg.times[row] = 0.3 * row;
            ecg.columns[lead][row] = sizes[lead] * (2 * bench_random(bench) - 1);
        }
    }
    const char *path = bench_write(bench, "r.hea", "");
    FILE *header = fopen(path, "w"), *samples = fopen(bench_write(bench, "r.dat", ""), "wb");
    wfdb_write(bench->arena, header, samples, "r", &ecg, 0.3);
    fclose(header);
    fclose(samples);
    assert_ok(bench, trace_read(bench->arena, path, 0, bench->report, &back));
    assert_int_equal(back.row_count, ecg.row_count);
    assert_near(trace_end(&back), 30, 1e-9);
    for (int lead = 0; lead < 3; lead++) {
        assert_string_equal(back.names[lead], ecg.names[lead]);
        for (Index row = 0; row < ecg.row_count; row++)
            assert_near(back.columns[lead][row], ecg.columns[lead][row], 1e-4 * sizes[lead]);
    }
    assert_int_equal(bench->report->warning_count, 0);
}

static void bad_records_are_refused(void **state) {
    const Bench *bench = *state;
    static const char *const cases[][2] = {{"r 1 500 999999999999\nr.dat 16\n", "cut off"},
                                           {"r 2 500 1\nr.dat 16\n", "announces 2"},
                                           {"r 99999999 500 1\n", "1 to 4096"},
                                           {"r 1 0 1\nr.dat 16\n", "no sense"},
                                           {"r 1 500 1\nr.dat 310\n", "format is not read"},
                                           {"r 1 500 1\n../r.dat 16\n", "beside the header"},
                                           {"r 1 500 1\nnone.dat 16\n", "none.dat"},
                                           {"r/2 1 500 1\n", "segments"}};
    Trace trace;
    for (int i = 0; i < LENGTH(cases); i++)
        assert_refused(bench, load(bench, cases[i][0], "abcd", 4, &trace), cases[i][1]);
    assert_ok(bench, load(bench, "r 1 500 2\nr.dat 16 200 16 0 0 7\n", "abcd", 4, &trace));
    assert_non_null(strstr(bench->report->warnings[0], "checksums"));
}

static void a_damaged_header_never_reads_past_its_samples(void **state) {
    Bench *bench = *state;
    static const char signs[] = "0123456789 +-/(x:e.\n#";
    int accepted = 0;
    for (int trial = 0; trial < 1000; trial++) {
        char header[] =
            "r 2 500 3\nr.dat 212+1 200(0)/mV 12 0 0 0 0 I\nr.dat 212 200 12 0 0 0 0 II\n";
        for (int change = 0; change <= trial % 3; change++)
            header[(size_t)(bench_random(bench) * (double)strlen(header))] =
                signs[(size_t)(bench_random(bench) * (double)strlen(signs))];
        Trace trace;
        const Status status = load(bench, header, "abcdefghij", 10, &trace);
        assert_int_not_equal(status, STATUS_FAILED);
        if (status == STATUS_OK)
            assert_in_range(trace.row_count * trace.column_count, 1, 10);
        accepted += status == STATUS_OK;
    }
    assert_in_range(accepted, 100, 900);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_format_is_decoded),
        TEST(a_written_record_reads_back),
        TEST(bad_records_are_refused),
        TEST(a_damaged_header_never_reads_past_its_samples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
