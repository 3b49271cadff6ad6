// Tunes the C library's heap for short runs. On a small corpus, faulting memory in a page at a
// time costs as much as the arithmetic, so the heap is kept in one piece and on huge pages.
#ifndef TTS_BASE_HEAP_H
#define TTS_BASE_HEAP_H

#include <stddef.h>

enum { HEAP_STEP = 16 << 20 }; // the bytes by which the heap grows beyond what is asked for

// Call once, before any thread starts.
void heap_prepare(void);

// Call with each block obtained, before it is filled.
void heap_advise(void *block, size_t bytes);

// The bytes to ask for, for an array of this many that is likely to grow further.
size_t heap_growing_size(size_t bytes);

#endif
