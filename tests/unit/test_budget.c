// Usage: test_budget ROOT BYTES [PROCESSORS]
// What is on offer, going by a mock of /proc and /sys under ROOT, must be as given.
#include "base/cgroups.h"
#include "check.h"

int main(int argc, char **argv) {
    CHECK(argc >= 3);
    CHECK_CLOSE((double)available_memory(argv[1]), strtod(argv[2], NULL), 0);
    CHECK(available_processors(argv[1]) == (argc > 3 ? strtoull(argv[3], NULL, 10) : UINT64_MAX));
    return 0;
}
