// The memory and processors that the machine and its control groups leave this process. Containers
// and batch schedulers set their limits through control groups, of version 1 or 2. Both functions
// read the files under `root`, which is "" except in tests, and return UINT64_MAX if those set no
// limit.
#ifndef TTS_BASE_CGROUPS_H
#define TTS_BASE_CGROUPS_H

#include <stdint.h>

// The least of what the machine has available and what each group has free. Cached files count as
// free, since the kernel gives them up on demand.
uint64_t available_memory(const char *root);

// The processors' worth of time that the groups allow, rounded up.
uint64_t available_processors(const char *root);

#endif
