// The guard's timer is stood in for by its signal, so that no time need pass. With an argument the
// ticks come within a call of the library, and the suite checks the error.
#include <signal.h>

#include "check.h"
#include "import/hdf5/guard.h"

static int tick(int times) {
    for (int i = 0; i < times; i++)
        CHECK(raise(SIGVTALRM) == 0);
    return 0;
}

int main(int argc, char **argv) {
    (void)argv;
    hdf5_guard_begin("cells.h5", 1000);
    for (int call = 0; call < 10; call++) {
        WATCHED(tick(argc > 1 ? 100 : 1));
        tick(100);
    }
    hdf5_guard_end();
    return 0;
}
