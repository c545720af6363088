#include "base/machine.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { LINE_SIZE = 1024 };

// The first line that starts with the prefix, without either; or NULL.
static char *read_line(const char *path, const char *prefix, char *line) {
    FILE *file = fopen(path, "r");
    bool found = false;
    while (file && !found && fgets(line, LINE_SIZE, file))
        found = strncmp(line, prefix, strlen(prefix)) == 0;
    if (file)
        fclose(file);
    if (!found)
        return NULL;
    line[strcspn(line, "\n")] = '\0';
    return line + strlen(prefix);
}

static double read_limit(const char *group, const char *name) {
    char path[2 * LINE_SIZE], line[LINE_SIZE];
    snprintf(path, sizeof path, "/sys/fs/cgroup%s/%s", group, name);
    const double limit = read_line(path, "", line) ? strtod(line, NULL) : 0;
    return limit > 0 ? limit : INFINITY;
}

// Queues and containers limit a control group, or one of those above it.
static double job_limit(void) {
    char line[LINE_SIZE];
    char *group = read_line("/proc/self/cgroup", "0::", line);
    double limit = read_limit("/memory", "memory.limit_in_bytes");
    while (group) {
        limit = fmin(limit, read_limit(group, "memory.max"));
        char *last = strrchr(group, '/');
        if (!last)
            break;
        *last = '\0';
    }
    return limit;
}

// The ranks of a sweep work in small communicators, so the launcher's count comes first.
static double ranks_on_node(const Comm *comm) {
    MPI_Comm node;
    int size = 1;
    MPI_Comm_split_type(comm->mpi_comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &size);
    MPI_Comm_free(&node);
    const char *launched = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    return fmax(size, launched ? strtod(launched, NULL) : 1);
}

double machine_memory_per_rank(const Comm *comm) {
    const double installed = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    double bytes = fmin(installed, job_limit()) / ranks_on_node(comm);
    const int resources[] = {RLIMIT_AS, RLIMIT_DATA};
    for (int k = 0; k < LENGTH(resources); k++) {
        struct rlimit own;
        if (getrlimit(resources[k], &own) == 0 && own.rlim_cur != RLIM_INFINITY)
            bytes = fmin(bytes, (double)own.rlim_cur);
    }
    return comm_min(comm, bytes);
}

// getrusage would also count what the process that started this one held at the time.
double peak_memory_bytes(void) {
    char line[LINE_SIZE];
    const char *kilobytes = read_line("/proc/self/status", "VmHWM:", line);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024 * (kilobytes ? strtod(kilobytes, NULL) : (double)usage.ru_maxrss);
}
