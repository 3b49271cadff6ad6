#include "base/budget.h"

#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/number.h"
#include "base/ranks.h"

enum { LINE_SIZE = 4096 };

Option memory_option(uint64_t *bytes) {
    return (Option){"memory",
                    0,
                    "SIZE",
                    "such as 512M; documents past it stream from $TMPDIR, with the same result",
                    .bytes = bytes,
                    .fallback = "half of what is there",
                    .unrecorded = true};
}

static FILE *open_under(const char *root, const char *folder, const char *group, const char *name) {
    Buffer path = {0};
    buffer_format(&path, "%s%s%s/%s", root, folder, group, name);
    FILE *file = fopen(buffer_text(&path), "r");
    buffer_free(&path);
    return file;
}

// The number after `label` in a file, which is then closed; UINT64_MAX for none, or "max".
static uint64_t number_in(FILE *file, const char *label, uint64_t unit) {
    char line[LINE_SIZE];
    uint64_t found = UINT64_MAX, number;
    while (file && fgets(line, sizeof line, file)) {
        if (strncmp(line, label, strlen(label)) != 0)
            continue;
        const char *digits = line + strlen(label) + strspn(line + strlen(label), " ");
        if (parse_count(digits, strspn(digits, "0123456789"), &number))
            found = number * unit;
    }
    if (file)
        fclose(file);
    return found;
}

// A limit may be set on the group or on any above it. Shortens `group` on the way up.
static uint64_t group_limit(const char *root, const char *folder, char *group, const char *name) {
    for (uint64_t least = UINT64_MAX;;) {
        least = smaller(least, number_in(open_under(root, folder, group, name), "", 1));
        char *slash = strrchr(group, '/');
        if (!slash)
            return least;
        *slash = '\0';
    }
}

uint64_t memory_on_offer(const char *root) {
    uint64_t least = number_in(open_under(root, "/proc", "", "meminfo"), "MemAvailable:", 1024);
    FILE *groups = open_under(root, "/proc/self", "", "cgroup");
    char line[LINE_SIZE];
    while (groups && fgets(line, sizeof line, groups)) { // "0::/path", or "7:memory:/path"
        line[strcspn(line, "\n")] = '\0';
        char *rest = line;
        strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":");
        if (!rest)
            continue;
        if (!*controllers)
            least = smaller(least, group_limit(root, "/sys/fs/cgroup", rest, "memory.max"));
        else if (strstr(controllers, "memory"))
            least = smaller(
                least, group_limit(root, "/sys/fs/cgroup/memory", rest, "memory.limit_in_bytes"));
    }
    if (groups)
        fclose(groups);
    return least;
}

uint64_t memory_budget(uint64_t asked) {
    if (asked)
        return asked;
    uint64_t least = smaller(memory_on_offer(""),
                             (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE));
    least /= ranks_on_this_machine();
    struct rlimit limit;
    // Address space also goes to libraries, stacks and room that is reserved and never touched.
    if (getrlimit(RLIMIT_AS, &limit) == 0)
        least = smaller(least, limit.rlim_cur / 2);
    if (getrlimit(RLIMIT_DATA, &limit) == 0)
        least = smaller(least, limit.rlim_cur / 2);
    return least / 2;
}
