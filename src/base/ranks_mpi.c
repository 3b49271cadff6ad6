#include "base/ranks.h"

#include <mpi.h>
#include <stdint.h>

// MPI counts in ints, and takes scratch memory in proportion to a message.
enum { MOST_ITEMS = 1 << 22 };

static int number, ranks = 1, neighbours = 1;
static uint64_t sums, summed_bytes;

static void finish(void) {
    detail("%d ranks added up %llu bytes each, in %llu calls", ranks,
           (unsigned long long)summed_bytes, (unsigned long long)sums);
    MPI_Finalize();
}

bool ranks_are_linked(void) {
    return true;
}

// MPI's default is to abort the job at any error, so no call here needs checking.
void ranks_start(void) {
    int provided;
    MPI_Comm machine;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &number);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours);
    MPI_Comm_free(&machine);
    atexit(finish);
}

void ranks_abort(int status) {
    if (ranks > 1)
        MPI_Abort(MPI_COMM_WORLD, status);
}

size_t rank_number(void) {
    return (size_t)number;
}
size_t rank_count(void) {
    return (size_t)ranks;
}
size_t ranks_on_this_machine(void) {
    return (size_t)neighbours;
}

static void add_up(void *values, size_t items, size_t size, MPI_Datatype type) {
    for (size_t at = 0; at < items; at += MOST_ITEMS, sums++)
        MPI_Allreduce(MPI_IN_PLACE, (char *)values + at * size,
                      (int)smaller(MOST_ITEMS, items - at), type, MPI_SUM, MPI_COMM_WORLD);
    summed_bytes += items * size;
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
