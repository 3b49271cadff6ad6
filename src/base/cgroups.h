// What the machine and this process's control groups leave it. Containers and batch schedulers set
// their limits through control groups, of version 1 or 2. Both functions go by the files under
// `root`, which is "" but in tests, and return UINT64_MAX if those say nothing.
#ifndef TTS_BASE_CGROUPS_H
#define TTS_BASE_CGROUPS_H

#include <stdint.h>

// The least of what the machine has available and what each group has free. Cached files count as
// free, since the kernel gives them up on demand.
uint64_t available_memory(const char *root);

// The processors' worth of time that the groups allow, rounded up.
uint64_t available_processors(const char *root);

#endif
