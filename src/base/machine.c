#include "base/machine.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { LINE_SIZE = 1024 };

// Returns the rest of the first line that starts with the prefix, or NULL if there is none.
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

// The least limit in the files of this name, in a control group and in all groups above it. A
// container may see only the top of its group's path, so missing folders are passed over.
static double least_limit(const char *root, const char *mount, char *group, const char *name) {
    double least = INFINITY;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = '\0';
        char path[PATH_MAX], line[LINE_SIZE];
        snprintf(path, sizeof path, "%s%s%s/%s", root, mount, group, name);
        const double limit = read_line(path, "", line) ? strtod(line, NULL) : 0;
        if (limit > 0) // cgroup v2 writes "max" for no limit
            least = fmin(least, limit);
    }
    return least;
}

// A line of /proc/self/cgroup reads NUMBER:CONTROLLER,CONTROLLER:GROUP. That of cgroup v2 names no
// controllers. See cgroups(7).
static double hierarchy_limit(const char *root, char *line) {
    line[strcspn(line, "\n")] = '\0';
    char *controllers = strchr(line, ':'), *group = controllers ? strchr(++controllers, ':') : NULL;
    if (!group)
        return INFINITY;
    *group++ = '\0';
    if (!*controllers)
        return least_limit(root, "/sys/fs/cgroup", group, "memory.max");
    char *rest = NULL;
    for (char *name = strtok_r(controllers, ",", &rest); name; name = strtok_r(NULL, ",", &rest))
        if (strcmp(name, "memory") == 0)
            return least_limit(root, "/sys/fs/cgroup/memory", group, "memory.limit_in_bytes");
    return INFINITY;
}

double cgroup_memory_limit(const char *root) {
    char path[PATH_MAX], line[LINE_SIZE];
    snprintf(path, sizeof path, "%s/proc/self/cgroup", root);
    FILE *file = fopen(path, "r");
    if (!file)
        return INFINITY;
    double limit = INFINITY;
    while (fgets(line, sizeof line, file))
        limit = fmin(limit, hierarchy_limit(root, line));
    fclose(file);
    return limit;
}

// A sweep splits the ranks into small communicators, each of which sees only some of the ranks that
// share the node. The launcher's count includes all of them.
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
    double bytes = fmin(installed, cgroup_memory_limit("")) / ranks_on_node(comm);
    const int resources[] = {RLIMIT_AS, RLIMIT_DATA};
    for (int k = 0; k < LENGTH(resources); k++) {
        struct rlimit own;
        if (getrlimit(resources[k], &own) == 0 && own.rlim_cur != RLIM_INFINITY)
            bytes = fmin(bytes, (double)own.rlim_cur);
    }
    return comm_min(comm, bytes);
}

// getrusage is only the fallback, because it also counts what the parent process held when it
// started this one.
double peak_memory_bytes(void) {
    char line[LINE_SIZE];
    const char *kilobytes = read_line("/proc/self/status", "VmHWM:", line);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024 * (kilobytes ? strtod(kilobytes, NULL) : (double)usage.ru_maxrss);
}
