#include "base/memory_budget.h"

#include <sys/resource.h>
#include <unistd.h>

#include "base/cgroups.h"
#include "base/ranks.h"

Option memory_option(uint64_t *bytes) {
    return (Option){"memory",
                    0,
                    "SIZE",
                    "such as 512M; documents past it stream from $TMPDIR, with the same result",
                    .bytes = bytes,
                    .fallback = "half of what is there",
                    .unrecorded = true};
}

uint64_t memory_budget(uint64_t requested) {
    if (requested)
        return requested;
    uint64_t least = smaller(available_memory(""),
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
