// The ranks of a tool that is built without MPI: there is one, and nothing to exchange.
#include "base/ranks.h"

// NOLINTBEGIN(readability-non-const-parameter): the signatures are those of ranks_mpi.c

bool ranks_are_linked(void) {
    return false;
}
void ranks_start(void) {}

size_t rank_number(void) {
    return 0;
}
size_t rank_count(void) {
    return 1;
}
size_t ranks_on_this_machine(void) {
    return 1;
}

void ranks_add_doubles(double *values, size_t count) {
    (void)values;
    (void)count;
}
void ranks_add_floats(float *values, size_t count) {
    (void)values;
    (void)count;
}
void ranks_broadcast(Buffer *bytes, size_t from) {
    (void)bytes;
    (void)from;
}

// NOLINTEND(readability-non-const-parameter)
