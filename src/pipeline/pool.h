// Strings that last until the process ends. A plan is made of many short ones, which its parts
// share freely, so none of them has an owner.
#ifndef TTS_PIPELINE_POOL_H
#define TTS_PIPELINE_POOL_H

#include "base/log.h"

char *pooled(const char *format, ...) PRINTF_LIKE(1, 2);

// `path` as it must be spelled for a process that runs in another folder.
const char *whole_path(const char *path);

#endif
