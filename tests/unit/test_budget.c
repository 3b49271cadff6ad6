// Usage: test_budget ROOT BYTES [PROCESSORS]
// What is on offer, going by a mock of /proc and /sys under ROOT, must be as given.
#include "base/cgroup.h"
#include "check.h"

int main(int argc, char **argv) {
    CHECK(argc >= 3);
    CHECK_CLOSE((double)memory_on_offer(argv[1]), strtod(argv[2], NULL), 0);
    CHECK(processors_on_offer(argv[1]) == (argc > 3 ? strtoull(argv[3], NULL, 10) : UINT64_MAX));
    return 0;
}
