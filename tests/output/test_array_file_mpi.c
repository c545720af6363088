// The file that checkpoints and lead fields are kept in.
#include "output/array_file.h"
#include "output/checkpoint.h"
#include "output/lead_file.h"
#include "support/check.h"

enum { KEYS = 600001 }; // more than two windows

static const ArrayFileFormat FORMAT = {"test", 1};

static const char *save(const Bench *bench, ArrayFileFormat format, const CheckpointState *state) {
    const char *path = arena_format(bench->arena, "%s/file.nc", bench->folder);
    ArrayFile *file = array_file_create(bench->arena, &bench->comm, path, format);
    array_file_define(file, state);
    array_file_finish(file, state);
    assert_int_equal(file->error, 0);
    return path;
}

// Deals the keys out to the ranks in runs of some length, highest first.
static CheckpointState deal(const Bench *bench, int run, double factor) {
    GlobalIndex *keys = NEW(bench->arena, GlobalIndex, KEYS);
    StateArray array = {"a", NEW(bench->arena, double, KEYS), 0, keys};
    for (int key = KEYS - 1; key >= 0; key--)
        if (key / run % bench->comm.size == bench->comm.rank) {
            keys[array.count] = key;
            array.values[array.count++] = factor * key;
        }
    CheckpointState state = {.arena = bench->arena};
    state_add(&state, array);
    return state;
}

static void values_find_their_keys_on_other_ranks(void **state) {
    const Bench *bench = *state;
    const CheckpointState written = deal(bench, 1, 0.1), read = deal(bench, 400000, 0);
    ArrayFile *file = NULL;
    assert_int_equal(
        array_file_open(bench->arena, &bench->comm, save(bench, FORMAT, &written), FORMAT, &file),
        ARRAY_FILE_OPEN);
    assert_null(array_file_read(file, &read));
    for (Index i = 0; i < read.arrays->count; i++)
        assert_near(read.arrays->values[i], 0.1 * (double)read.arrays->keys[i], 0);
    read.arrays->name = "b";
    assert_ptr_equal(array_file_read(file, &read), read.arrays);
}

static void later_formats_are_refused(void **state) {
    const Bench *bench = *state;
    const CheckpointState none = {0};
    Checkpoint *checkpoint = NULL;
    CheckpointLabel label;
    bool found = false;
    const char *path = save(bench, (ArrayFileFormat){"ecgsim checkpoint", 999}, &none);
    assert_refused(
        bench,
        checkpoint_open(bench->arena, &bench->comm, path, bench->report, &checkpoint, &label),
        "newer ecgsim");
    path = save(bench, (ArrayFileFormat){"ecgsim lead fields", 999}, &none);
    const LeadFieldStore *store =
        lead_file_store(bench->arena, &bench->comm, path, false, bench->report);
    assert_refused(bench, store->read(store, 0, &none, &found), "newer ecgsim");
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(values_find_their_keys_on_other_ranks),
                                       TEST(later_formats_are_refused)};
    return run_on_all_ranks(tests, LENGTH(tests));
}
