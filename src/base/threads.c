#include "base/threads.h"

#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/cgroups.h"

// Most waits are shorter than a trip to sleep and back. Yielding, not spinning, leaves the
// processor to the other stages of a pipeline.
enum { YIELDS_BEFORE_SLEEP = 200 };

// By default GCC's OpenMP spins for milliseconds at each wait, which is ruinous when stages share
// the processors, as under make -j. It reads its settings as it starts, so the Makefile links it
// statically, and this runs before it.
__attribute__((constructor(101))) static void keep_spinning_short(void) {
    if (!getenv("OMP_WAIT_POLICY"))
        setenv("GOMP_SPINCOUNT", "1000", 0);
}

static int chosen_count;
static bool forbidden;

static int default_count(void) {
    uint64_t count = (uint64_t)omp_get_max_threads(),
             quota = getenv("OMP_NUM_THREADS") ? count : available_processors("");
    return (int)(quota < count ? quota : count);
}

void set_thread_count(size_t count) {
    chosen_count = count ? (int)count : default_count();
}

void forbid_threads(void) {
    forbidden = true;
}

int thread_count(void) {
    return forbidden ? 1 : chosen_count ? chosen_count : omp_get_max_threads();
}

void release_idle_threads(void) {
    omp_pause_resource_all(omp_pause_soft);
}

typedef struct {
    pthread_mutex_t taking, waiting;
    pthread_cond_t turn_passed;
    size_t taken;
    bool exhausted;
    atomic_size_t delivered;
} Queue;

static bool take_ticket(Queue *queue, const OrderedWork *steps, void *context, size_t worker,
                        size_t *ticket) {
    pthread_mutex_lock(&queue->taking);
    bool found = !queue->exhausted && steps->take(context, worker);
    queue->exhausted = !found;
    *ticket = queue->taken++;
    pthread_mutex_unlock(&queue->taking);
    return found;
}

static void wait_for_turn(Queue *queue, size_t ticket) {
    for (int i = 0; i < YIELDS_BEFORE_SLEEP && queue->delivered != ticket; i++)
        sched_yield();
    pthread_mutex_lock(&queue->waiting);
    while (queue->delivered != ticket)
        pthread_cond_wait(&queue->turn_passed, &queue->waiting);
    pthread_mutex_unlock(&queue->waiting);
}

static void pass_turn(Queue *queue) {
    pthread_mutex_lock(&queue->waiting);
    queue->delivered++;
    pthread_cond_broadcast(&queue->turn_passed);
    pthread_mutex_unlock(&queue->waiting);
}

void run_in_order(const OrderedWork *steps, void *context, size_t workers) {
    Queue queue = {.taking = PTHREAD_MUTEX_INITIALIZER,
                   .waiting = PTHREAD_MUTEX_INITIALIZER,
                   .turn_passed = PTHREAD_COND_INITIALIZER};
#pragma omp parallel num_threads((int)workers)
    {
        size_t worker = (size_t)omp_get_thread_num(), ticket;
        while (take_ticket(&queue, steps, context, worker, &ticket)) {
            steps->work(context, worker);
            wait_for_turn(&queue, ticket);
            steps->deliver(context, worker);
            pass_turn(&queue);
        }
    }
}
