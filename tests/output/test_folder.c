#include "base/text.h"
#include "output/folder.h"
#include "support/check.h"

#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

static const char *const RESULTS[] = {"a.csv", "b.csv", NULL};

static const char *content(const Bench *bench, const char *name) {
    Bytes bytes;
    const char *path = arena_format(bench->arena, "%s/%s", bench->folder, name);
    return file_read(bench->arena, path, NOWHERE, 1000, bench->report, &bytes) == STATUS_OK
               ? bytes.data
               : "absent";
}

static OutputFolder *open_with_draft(const Bench *bench, Arena *arena, FolderMode mode) {
    OutputFolder *folder = NULL;
    FILE *stream = NULL;
    bench_write(bench, "a.csv", "old a");
    bench_write(bench, "b.csv", "old b");
    bench_write(bench, "notes.txt", "mine");
    assert_ok(bench, folder_open(arena, bench->folder, mode, RESULTS, bench->report, &folder));
    assert_ok(bench, folder_stage(folder, "a.csv", bench->report, &stream));
    fputs("new a", stream);
    return folder;
}

static void only_results_make_a_folder_taken(void **state) {
    const Bench *bench = *state;
    OutputFolder *folder = NULL;
    Arena *first = arena_create(bench->arena);
    bench_write(bench, "notes.txt", "mine");
    assert_ok(bench,
              folder_open(first, bench->folder, FOLDER_KEEP, RESULTS, bench->report, &folder));
    assert_refused(
        bench,
        folder_open(bench->arena, bench->folder, FOLDER_OVERWRITE, RESULTS, bench->report, &folder),
        "another run");
    arena_destroy(first);
    bench_write(bench, "b.csv", "old b");
    assert_refused(
        bench,
        folder_open(bench->arena, bench->folder, FOLDER_KEEP, RESULTS, bench->report, &folder),
        "already holds results (b.csv)");
}

static void overwriting_replaces_results_and_nothing_else(void **state) {
    const Bench *bench = *state;
    OutputFolder *folder = open_with_draft(bench, bench->arena, FOLDER_OVERWRITE);
    assert_string_equal(content(bench, "a.csv"), "old a");
    assert_ok(bench, folder_commit(folder, bench->report));
    assert_string_equal(content(bench, "a.csv"), "new a");
    assert_string_equal(content(bench, "b.csv"), "absent");
    assert_string_equal(content(bench, "notes.txt"), "mine");
}

static void resuming_removes_nothing(void **state) {
    const Bench *bench = *state;
    OutputFolder *folder = open_with_draft(bench, bench->arena, FOLDER_RESUME);
    assert_ok(bench, folder_commit(folder, bench->report));
    assert_string_equal(content(bench, "b.csv"), "old b");
}

static void a_run_that_publishes_nothing_leaves_no_trace(void **state) {
    const Bench *bench = *state;
    Arena *arena = arena_create(bench->arena);
    OutputFolder *folder = open_with_draft(bench, arena, FOLDER_OVERWRITE);
    const char *deep = arena_format(bench->arena, "%s/new/deeper/", bench->folder);
    assert_ok(bench, folder_open(arena, deep, FOLDER_KEEP, RESULTS, bench->report, &folder));
    arena_destroy(arena);
    assert_string_equal(content(bench, "a.csv"), "old a");
    assert_string_equal(content(bench, "a.csv.part"), "absent");
    assert_string_equal(content(bench, ".ecgsim.lock"), "absent");
    assert_int_not_equal(access(arena_format(bench->arena, "%s/new", bench->folder), F_OK), 0);
}

static void one_failed_draft_keeps_all_earlier_results(void **state) {
    const Bench *bench = *state;
    OutputFolder *folder = open_with_draft(bench, bench->arena, FOLDER_OVERWRITE);
    FILE *stream = NULL;
    assert_ok(bench, folder_stage(folder, "b.csv", bench->report, &stream));
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max});
    fprintf(stream, "%1000s", "new b");
    const Status status = folder_commit(folder, bench->report);
    setrlimit(RLIMIT_FSIZE, &usual);
    check_status(bench->report, status, STATUS_FAILED, "free some space", __FILE__, __LINE__);
    assert_string_equal(content(bench, "a.csv"), "old a");
    assert_string_equal(content(bench, "b.csv"), "old b");
}

static void a_link_is_replaced_and_not_written_through(void **state) {
    const Bench *bench = *state;
    const char *victim = bench_write(bench, "victim.txt", "mine");
    assert_int_equal(symlink(victim, arena_format(bench->arena, "%s/a.csv.part", bench->folder)),
                     0);
    assert_ok(bench,
              folder_commit(open_with_draft(bench, bench->arena, FOLDER_OVERWRITE), bench->report));
    assert_string_equal(content(bench, "victim.txt"), "mine");
}

static void the_default_folder_is_named_after_the_input(void **state) {
    const Bench *bench = *state;
    assert_string_equal(folder_default_path(bench->arena, "../a.b/my.case.ini"), "my.case.out");
    assert_string_equal(folder_default_path(bench->arena, "a.b/case"), "case.out");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(only_results_make_a_folder_taken),
        TEST(overwriting_replaces_results_and_nothing_else),
        TEST(resuming_removes_nothing),
        TEST(a_run_that_publishes_nothing_leaves_no_trace),
        TEST(one_failed_draft_keeps_all_earlier_results),
        TEST(a_link_is_replaced_and_not_written_through),
        TEST(the_default_folder_is_named_after_the_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
