// How many threads a tool uses, and a way to share work among them whose result does not depend on
// their number.
#ifndef TTS_BASE_THREADS_H
#define TTS_BASE_THREADS_H

#include <stdbool.h>
#include <stddef.h>

enum { MOST_THREADS = 1024 };

// 0 asks for the default: OMP_NUM_THREADS, or a thread for each processor that the process may run
// on and that its control group's quota pays for.
void set_thread_count(size_t count);

// Keeps the count at one, whatever is set before or after.
void forbid_threads(void);

// Give every parallel region num_threads(thread_count()).
int thread_count(void);

// Idle threads may spin, in case more work comes. Call this where none will,
// to leave the processors to the other stages of the pipeline.
void release_idle_threads(void);

// Work that comes in pieces and must come out in order. Each worker takes a piece, works on it
// beside the others, and waits for its turn to deliver it, so the result cannot depend on the
// number of workers. `take` and `deliver` each run in one worker at a time.
typedef struct {
    bool (*take)(void *context, size_t worker); // false when no piece is left
    void (*work)(void *context, size_t worker);
    void (*deliver)(void *context, size_t worker);
} OrderedWork;

// Workers are numbered from 0 to `workers` - 1.
void run_in_order(const OrderedWork *steps, void *context, size_t workers);

#endif
