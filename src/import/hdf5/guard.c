#include "import/hdf5/guard.h"

#include <signal.h>
#include <stdbool.h>
#include <sys/time.h>

#include "base/error.h"
#include "base/memory.h"

// Time goes in ticks of half a second.
enum {
    TICK_MICROSECONDS = 500000,
    LEAST_PATIENCE = 3,
    BYTES_A_TICK = 16 << 20,
    HANDLER_STACK = 256 << 10
};

static const int SIGNALS[] = {SIGSEGV, SIGBUS, SIGFPE, SIGABRT, SIGVTALRM};
static struct sigaction earlier_actions[COUNT_OF(SIGNALS)];
static stack_t earlier_stack;
static const char *guarded_name;
static volatile sig_atomic_t is_in_call, ticks_in_call, patience;

void hdf5_call_begins(void) {
    ticks_in_call = 0;
    is_in_call = true;
}

int64_t hdf5_call_ends(int64_t result) {
    is_in_call = false;
    return result;
}

// The process ends here, and while a file is read it has one thread, so no lock can be waited for.
// NOLINTBEGIN(bugprone-signal-handler)
static void on_signal(int number) {
    if (number != SIGVTALRM)
        fail("%s is damaged: the HDF5 library broke down on it", guarded_name);
    if (is_in_call && ++ticks_in_call > patience)
        fail("%s is damaged: the HDF5 library makes no headway in it", guarded_name);
}
// NOLINTEND(bugprone-signal-handler)

// The timer counts the processor's time, so a slow disk or a busy machine does not run it down.
static void set_timer(suseconds_t tick) {
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){{0, tick}, {0, tick}}, NULL);
}

void hdf5_guard_allow(uint64_t bytes) {
    patience = (sig_atomic_t)larger((size_t)patience, LEAST_PATIENCE + bytes / BYTES_A_TICK);
}

void hdf5_guard_begin(const char *name, uint64_t size) {
    static char stack[HANDLER_STACK]; // a loop of links may use up the usual one
    guarded_name = name;
    patience = 0;
    hdf5_guard_allow(size);
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, &earlier_stack);
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_ONSTACK | SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++)
        sigaction(SIGNALS[i], &action, &earlier_actions[i]);
    set_timer(TICK_MICROSECONDS);
}

void hdf5_guard_end(void) {
    set_timer(0);
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++)
        sigaction(SIGNALS[i], &earlier_actions[i], NULL);
    sigaltstack(&earlier_stack, NULL);
}
