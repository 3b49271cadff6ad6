// Usage: wayward_mpi sums | single | funneled | serialized
// Runs the ranks over an MPI that takes the liberties that the standard allows: its sums differ
// from rank to rank, and it supports only the level of threads that is named.
#include <mpi.h>
#include <omp.h>
#include <stdio.h>

#include "../unit/check.h"
#include "base/error.h"
#include "base/ranks.h"
#include "base/threads.h"

static int support = MPI_THREAD_SERIALIZED;

int MPI_Init_thread(int *argc, char ***argv, int required, int *provided) {
    int status = PMPI_Init_thread(argc, argv, required, provided);
    *provided = support;
    return status;
}

int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm) {
    int status = PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
    if (count && datatype == MPI_DOUBLE && rank_number())
        *(double *)recvbuf = nextafter(*(double *)recvbuf, 0);
    return status;
}

int MPI_Abort(MPI_Comm comm, int errorcode) {
    fprintf(stderr, "abort from thread %d\n", omp_get_thread_num());
    return PMPI_Abort(comm, errorcode);
}

static void sums_agree(size_t count) {
    double *values = allocate(count, sizeof *values), ranks = (double)rank_count();
    for (size_t i = 0; i < count; i++)
        values[i] = sqrt((double)i + 2) * (double)(rank_number() + 1);
    ranks_add_doubles(values, count);
    for (size_t i = 0; i < count; i++)
        CHECK_CLOSE(values[i], sqrt((double)i + 2) * ranks * (ranks + 1) / 2, 1e-10);
    Buffer first = {0};
    buffer_add(&first, values, count * sizeof *values);
    ranks_broadcast(&first, 0);
    CHECK(memcmp(first.bytes, values, first.size) == 0);
    buffer_free(&first);
    free(values);
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    if (strcmp(argv[1], "single") == 0)
        support = MPI_THREAD_SINGLE;
    if (strcmp(argv[1], "funneled") == 0)
        support = MPI_THREAD_FUNNELED;
    ranks_start();
    set_thread_count(2);
    const size_t counts[] = {0, 1, 2, 1000, (1 << 22) + 5};
    for (size_t i = 0; strcmp(argv[1], "sums") == 0 && i < COUNT_OF(counts); i++)
        sums_agree(counts[i]);
#pragma omp parallel num_threads(thread_count())
    if (strcmp(argv[1], "sums") != 0 && rank_number() == 1 && omp_get_thread_num() == 1)
        fail("a worker failed");
    return 0;
}
