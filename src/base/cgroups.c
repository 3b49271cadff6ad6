#include "base/cgroups.h"

#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NO_LIMIT UINT64_MAX

static uint64_t lesser(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_MAX];
    int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length < PATH_MAX ? fopen(path, "re") : NULL;
}

// The number after `label` in a file; `otherwise` if there is none, as for "max" and "-1".
static uint64_t number_in(const char *folder, const char *name, const char *label,
                          uint64_t otherwise) {
    FILE *file = open_in(folder, name);
    if (!file)
        return otherwise;
    for (char line[256]; fgets(line, sizeof line, file);) {
        if (strncmp(line, label, strlen(label)) != 0)
            continue;
        const char *digits = line + strlen(label) + strspn(line + strlen(label), " ");
        if (isdigit((unsigned char)*digits))
            otherwise = strtoull(digits, NULL, 10);
        break;
    }
    fclose(file);
    return otherwise;
}

static uint64_t memory_left(const char *group, bool is_v2) {
    uint64_t limit = is_v2 ? lesser(number_in(group, "memory.max", "", NO_LIMIT),
                                    number_in(group, "memory.high", "", NO_LIMIT))
                           : number_in(group, "memory.limit_in_bytes", "", NO_LIMIT);
    if (limit == NO_LIMIT)
        return limit;
    uint64_t used = number_in(group, is_v2 ? "memory.current" : "memory.usage_in_bytes", "", 0);
    uint64_t cache =
        number_in(group, "memory.stat", is_v2 ? "active_file " : "total_active_file ", 0) +
        number_in(group, "memory.stat", is_v2 ? "inactive_file " : "total_inactive_file ", 0) +
        number_in(group, "memory.stat", "slab_reclaimable ", 0);
    return limit - lesser(limit, used - lesser(used, cache));
}

// A group may run for `quota` microseconds in each `period`. Version 2 has both on one line.
static uint64_t processors_allowed(const char *group, bool is_v2) {
    uint64_t quota = number_in(group, is_v2 ? "cpu.max" : "cpu.cfs_quota_us", "", 0);
    if (!quota)
        return NO_LIMIT;
    char label[32];
    snprintf(label, sizeof label, "%llu ", (unsigned long long)quota);
    uint64_t period = is_v2 ? number_in(group, "cpu.max", label, 0)
                            : number_in(group, "cpu.cfs_period_us", "", 0);
    return period ? (quota - 1) / period + 1 : NO_LIMIT;
}

static bool is_listed(const char *wanted, char *list) {
    for (const char *item; (item = strsep(&list, ","));)
        if (strcmp(item, wanted) == 0)
            return true;
    return false;
}

// A limit may be set on the process's own group or on any above it.
static uint64_t least_in_groups(const char *root, const char *controller,
                                uint64_t (*measure)(const char *group, bool is_v2)) {
    uint64_t least = NO_LIMIT;
    FILE *groups = open_in(root, "proc/self/cgroup");
    if (!groups)
        return least;
    // A line is "0::/path" in version 2, and such as "4:cpu,cpuacct:/path" in version 1.
    for (char line[PATH_MAX], group[PATH_MAX]; fgets(line, sizeof line, groups);) {
        line[strcspn(line, "\n")] = '\0';
        char *path = line;
        strsep(&path, ":");
        char *controllers = strsep(&path, ":");
        bool is_v2 = path && !*controllers;
        if (!path || (!is_v2 && !is_listed(controller, controllers)))
            continue;
        for (char *end = path + strlen(path); end; end = strrchr(path, '/')) {
            *end = '\0';
            if (snprintf(group, sizeof group, "%s/sys/fs/cgroup/%s%s", root,
                         is_v2 ? "" : controller, path) < PATH_MAX)
                least = lesser(least, measure(group, is_v2));
        }
    }
    fclose(groups);
    return least;
}

uint64_t available_memory(const char *root) {
    uint64_t kilobytes = number_in(root, "proc/meminfo", "MemAvailable:", NO_LIMIT);
    return lesser(kilobytes == NO_LIMIT ? NO_LIMIT : kilobytes * 1024,
                  least_in_groups(root, "memory", memory_left));
}

uint64_t available_processors(const char *root) {
    return least_in_groups(root, "cpu", processors_allowed);
}
