// The processes that share one corpus. In the plain tools there is one, and all of this does
// nothing; the -mpi tools are the same objects linked with ranks_mpi.c in place of ranks_alone.c.
// Every rank must make the same collective calls in the same order, from its main thread.
#ifndef TTS_BASE_RANKS_H
#define TTS_BASE_RANKS_H

#include <stdbool.h>

#include "base/buffer.h"

bool ranks_are_linked(void);

// From here on, a rank that fails takes the others down too.
void ranks_start(void);

size_t rank_number(void); // from 0
size_t rank_count(void);
size_t ranks_on_this_machine(void);

// Collective: each array becomes its sum over the ranks, and has the same bits on all of them.
void ranks_add_doubles(double *values, size_t count);
void ranks_add_floats(float *values, size_t count);

// Collective: every rank's `bytes` become those of rank `from`.
void ranks_broadcast(Buffer *bytes, size_t from);

#endif
