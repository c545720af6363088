#include "support/check.h"

#include "base/machine.h"

#include <string.h>
#include <sys/stat.h>

// Writes a file under the bench's folder, which stands for the root of the file system.
static void put(const Bench *bench, const char *name, const char *text) {
    for (const char *end = strchr(name, '/'); end; end = strchr(end + 1, '/'))
        mkdir(arena_format(bench->arena, "%s/%.*s", bench->folder, (int)(end - name), name), 0700);
    bench_write(bench, name, text);
}

static void a_version_1_limit_is_found_in_the_job_or_above_it(void **state) {
    const Bench *bench = *state;
    const char *unlimited = "9223372036854771712\n";
    put(bench, "proc/self/cgroup",
        "9:cpu,cpuacct:/other\n4:memory:/slurm/job_7/step_0\n1:name=systemd:/other\n0::/other\n");
    put(bench, "sys/fs/cgroup/memory/memory.limit_in_bytes", unlimited);
    put(bench, "sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1000\n");
    put(bench, "sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "8000000000\n");
    put(bench, "sys/fs/cgroup/memory/slurm/job_7/step_0/memory.limit_in_bytes", unlimited);
    assert_near(cgroup_memory_limit(bench->folder), 8e9, 0);
    put(bench, "sys/fs/cgroup/memory/slurm/job_7/step_0/memory.limit_in_bytes", "2000000000\n");
    assert_near(cgroup_memory_limit(bench->folder), 2e9, 0);
}

static void a_container_sees_its_version_1_group_as_the_top(void **state) {
    const Bench *bench = *state;
    put(bench, "proc/self/cgroup", "3:blkio,memory:/docker/4f2a\n");
    put(bench, "sys/fs/cgroup/memory/memory.limit_in_bytes", "3000000000\n");
    assert_near(cgroup_memory_limit(bench->folder), 3e9, 0);
}

static void a_version_2_limit_is_found_in_the_job_or_above_it(void **state) {
    const Bench *bench = *state;
    put(bench, "proc/self/cgroup", "0::/job_7/step_0\n");
    put(bench, "sys/fs/cgroup/job_7/step_0/memory.max", "max\n");
    assert_true(isinf(cgroup_memory_limit(bench->folder)));
    put(bench, "sys/fs/cgroup/job_7/memory.max", "5000000000\n");
    assert_near(cgroup_memory_limit(bench->folder), 5e9, 0);
    put(bench, "proc/self/cgroup", "0::/\n");
    put(bench, "sys/fs/cgroup/memory.max", "6000000000\n");
    assert_near(cgroup_memory_limit(bench->folder), 6e9, 0);
}

static void without_control_groups_there_is_no_limit(void **state) {
    const Bench *bench = *state;
    assert_true(isinf(cgroup_memory_limit(bench->folder)));
    put(bench, "proc/self/cgroup", "\nmemory\n4:memory\n");
    assert_true(isinf(cgroup_memory_limit(bench->folder)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_version_1_limit_is_found_in_the_job_or_above_it),
        TEST(a_container_sees_its_version_1_group_as_the_top),
        TEST(a_version_2_limit_is_found_in_the_job_or_above_it),
        TEST(without_control_groups_there_is_no_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
