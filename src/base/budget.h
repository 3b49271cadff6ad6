// How much memory a tool may plan on.
#ifndef TTS_BASE_BUDGET_H
#define TTS_BASE_BUDGET_H

#include "base/options.h"

// The --memory option, for a table of options; `bytes` starts as 0.
Option memory_option(uint64_t *bytes);

// `asked`, or if that is 0, half of the memory that is really there.
uint64_t memory_budget(uint64_t asked);

// The least of what the machine has available and what this process's control groups allow, going
// by the files under `root`, which is "" but in tests. UINT64_MAX if they say nothing.
uint64_t memory_on_offer(const char *root);

#endif
