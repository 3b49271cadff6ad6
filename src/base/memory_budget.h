// How much memory a tool may use for documents: --memory, or a share of what is free.
#ifndef TTS_BASE_MEMORY_BUDGET_H
#define TTS_BASE_MEMORY_BUDGET_H

#include "base/options.h"

// The --memory option, for a table of options; `bytes` starts as 0.
Option memory_option(uint64_t *bytes);

// `requested`, or if that is 0, half of the memory that is free for this process.
uint64_t memory_budget(uint64_t requested);

#endif
