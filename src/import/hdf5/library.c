#include "import/hdf5/library.h"

#include <signal.h>
#include <string.h>
#include <sys/time.h>

#include "base/error.h"
#include "base/memory.h"

DEFINE_LIBRARY(Hdf5Api, hdf5_api, HDF5_SYMBOLS, HDF5_SONAME, "libhdf5", "reading HDF5")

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
static volatile sig_atomic_t ticks_in_call, patience;

const Hdf5Api *hdf5(void) {
    ticks_in_call = 0;
    return hdf5_api();
}

// The process ends here, and while a file is read it has one thread, so no lock can be waited for.
// NOLINTBEGIN(bugprone-signal-handler)
static void on_signal(int number) {
    if (number != SIGVTALRM)
        fail("%s is damaged: the HDF5 library broke down on it", guarded_name);
    if (++ticks_in_call > patience)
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

enum { LZF_FILTER = 32000, LONG_MATCH = 7 };

// A control byte below 32 is followed by one more than that many literal bytes. Any other has a
// match's length, less 2, in its top 3 bits, where 7 means that the next byte is to be added. Its
// low 5 bits and a further byte are the match's distance, less 1.
// Returns the size of the result, or 0 for damage. With no `out`, it only measures.
static size_t expand(const uint8_t *in, size_t size, uint8_t *out) {
    size_t made = 0;
    for (size_t at = 0, length; at < size; made += length) {
        size_t control = in[at++];
        length = control >> 5;
        if (!length) {
            length = control + 1;
            if (length > size - at)
                return 0;
            if (out)
                memcpy(out + made, in + at, length);
            at += length;
            continue;
        }
        if (size - at < 1U + (length == LONG_MATCH))
            return 0;
        length += 2U + (length == LONG_MATCH ? in[at++] : 0);
        size_t distance = ((control & 31) << 8 | in[at++]) + 1;
        if (distance > made)
            return 0;
        for (size_t i = made; out && i < made + length; i++)
            out[i] = out[i - distance];
    }
    return made;
}

static size_t filter(unsigned flags, size_t setting_count, const unsigned settings[], size_t size,
                     size_t *capacity, void **bytes) {
    (void)setting_count;
    (void)settings;
    size_t whole = flags & H5Z_FLAG_REVERSE ? expand(*bytes, size, NULL) : 0;
    uint8_t *out = whole ? hdf5()->H5allocate_memory(whole, false) : NULL;
    if (!out)
        return 0;
    expand(*bytes, size, out);
    hdf5()->H5free_memory(*bytes);
    *bytes = out;
    return *capacity = whole;
}

bool register_lzf(void) {
    static const H5Z_class2_t lzf = {H5Z_CLASS_T_VERS, LZF_FILTER, .decoder_present = 1,
                                     .name = "lzf", .filter = filter};
    return hdf5()->H5Zregister(&lzf) >= 0;
}
