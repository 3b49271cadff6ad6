#include "import/hdf5/api.h"

#include <signal.h>
#include <sys/time.h>

#include "base/error.h"
#include "base/memory.h"

DEFINE_LIBRARY(Hdf5Api, hdf5_api, HDF5_SYMBOLS, HDF5_SONAME, "libhdf5", "reading HDF5")

enum { LEAST_PATIENCE = 3, BYTES_A_SECOND = 50 << 20, HANDLER_STACK = 256 << 10 };

static const int SIGNALS[] = {SIGSEGV, SIGBUS, SIGFPE, SIGABRT, SIGVTALRM};
static struct sigaction earlier_actions[COUNT_OF(SIGNALS)];
static stack_t earlier_stack;
static const char *guarded_name;
static volatile sig_atomic_t seconds_in_call, patience;

const Hdf5Api *hdf5(void) {
    seconds_in_call = 0;
    return hdf5_api();
}

// The process ends here, and while a file is read it has one thread, so no lock can be waited for.
// NOLINTBEGIN(bugprone-signal-handler)
static void on_signal(int number) {
    if (number != SIGVTALRM)
        fail("%s is damaged: the HDF5 library broke down on it", guarded_name);
    if (++seconds_in_call > patience)
        fail("%s is damaged: the HDF5 library makes no headway in it", guarded_name);
}
// NOLINTEND(bugprone-signal-handler)

// The timer counts the processor's time, so a slow disk or a busy machine does not run it down.
static void set_timer(time_t seconds) {
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){{seconds, 0}, {seconds, 0}}, NULL);
}

void hdf5_guard_begin(const char *name, uint64_t size) {
    static char stack[HANDLER_STACK]; // a loop of links may use up the usual one
    guarded_name = name;
    patience = (sig_atomic_t)(LEAST_PATIENCE + size / BYTES_A_SECOND);
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, &earlier_stack);
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_ONSTACK | SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++)
        sigaction(SIGNALS[i], &action, &earlier_actions[i]);
    set_timer(1);
}

void hdf5_guard_end(void) {
    set_timer(0);
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++)
        sigaction(SIGNALS[i], &earlier_actions[i], NULL);
    sigaltstack(&earlier_stack, NULL);
}
