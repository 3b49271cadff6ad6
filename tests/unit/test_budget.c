// Usage: test_budget ROOT BYTES
// The memory on offer, going by a mock of /proc and /sys under ROOT, must be BYTES.
#include "base/budget.h"
#include "check.h"

int main(int argc, char **argv) {
    CHECK(argc == 3);
    CHECK_CLOSE((double)memory_on_offer(argv[1]), strtod(argv[2], NULL), 0);
    return 0;
}
