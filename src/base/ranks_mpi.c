// The ranks of a tool that is built with MPI.
#include "base/ranks.h"

#include <mpi.h>
#include <pthread.h>
#include <stdint.h>
#include <time.h>

#include "base/error.h"
#include "base/threads.h"

// MPI counts in ints, and takes scratch memory in proportion to a message.
enum { MOST_ITEMS = 1 << 22 };

static int number, ranks = 1, local_ranks = 1, thread_support;
static pthread_t main_thread;
static uint64_t sums, summed_bytes;

// Open MPI's launcher can crash or hang if one rank fails while another is in MPI_Finalize. So none
// goes in until all have done their work. They sleep meanwhile, since the first may need the cores.
static void await_every_rank(void) {
    MPI_Request barrier;
    int all_came = 0;
    MPI_Ibarrier(MPI_COMM_WORLD, &barrier);
    for (;;) {
        MPI_Test(&barrier, &all_came, MPI_STATUS_IGNORE);
        if (all_came)
            return;
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
}

static void finish(void) {
    detail("%d ranks added up %llu bytes each, in %llu calls", ranks,
           (unsigned long long)summed_bytes, (unsigned long long)sums);
    await_every_rank();
    MPI_Finalize();
}

bool ranks_are_linked(void) {
    return true;
}

// Workers run only while the main thread is outside MPI, so they may call it if it takes calls from
// one thread at a time. If it does not, the rank just exits, and the launcher ends the job.
static void abort_job(void) {
    if (thread_support >= MPI_THREAD_SERIALIZED || pthread_equal(pthread_self(), main_thread))
        MPI_Abort(MPI_COMM_WORLD, failure_status());
}

// MPI's default is to abort the job at any error, so no call here needs checking.
void ranks_start(void) {
    MPI_Comm machine;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &thread_support);
    main_thread = pthread_self();
    MPI_Comm_rank(MPI_COMM_WORLD, &number);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &local_ranks);
    MPI_Comm_free(&machine);
    atexit(finish);
    if (ranks > 1)
        before_failing(abort_job);
    if (number)
        hide_warnings(); // the first rank prints them
    if (thread_support < MPI_THREAD_FUNNELED) {
        warning("this MPI library allows no threads, so each rank uses one; start more ranks");
        forbid_threads();
    }
}

size_t rank_number(void) {
    return (size_t)number;
}
size_t rank_count(void) {
    return (size_t)ranks;
}
size_t ranks_on_this_machine(void) {
    return (size_t)local_ranks;
}

// Every rank runs the same solver on the sums, and they stay in step only if their sums agree to
// the bit. MPI_Allreduce does not promise that. So each rank adds up one slice, and the others copy
// it, which moves as many bytes.
static void add_up(void *values, size_t items, size_t size, MPI_Datatype type) {
    int *counts = allocate(2 * (size_t)ranks, sizeof *counts), *starts = counts + ranks;
    for (size_t at = 0; at < items; at += MOST_ITEMS, sums++) {
        char *part = (char *)values + at * size;
        int length = (int)smaller(MOST_ITEMS, items - at);
        for (int rank = 0; rank < ranks; rank++) {
            counts[rank] = length / ranks + (rank < length % ranks);
            starts[rank] = rank ? starts[rank - 1] + counts[rank - 1] : 0;
        }
        MPI_Reduce_scatter(MPI_IN_PLACE, part, counts, type, MPI_SUM, MPI_COMM_WORLD);
        memmove(part + (size_t)starts[number] * size, part, (size_t)counts[number] * size);
        MPI_Allgatherv(MPI_IN_PLACE, 0, type, part, counts, starts, type, MPI_COMM_WORLD);
    }
    summed_bytes += items * size;
    free(counts);
}

void ranks_add_doubles(double *values, size_t count) {
    add_up(values, count, sizeof *values, MPI_DOUBLE);
}
void ranks_add_floats(float *values, size_t count) {
    add_up(values, count, sizeof *values, MPI_FLOAT);
}

void ranks_broadcast(Buffer *bytes, size_t from) {
    uint64_t size = bytes->size;
    MPI_Bcast(&size, 1, MPI_UINT64_T, (int)from, MPI_COMM_WORLD);
    buffer_room(bytes, size - smaller(size, bytes->size));
    bytes->size = size;
    for (size_t at = 0; at < size; at += MOST_ITEMS)
        MPI_Bcast(bytes->bytes + at, (int)smaller(MOST_ITEMS, size - at), MPI_BYTE, (int)from,
                  MPI_COMM_WORLD);
}
