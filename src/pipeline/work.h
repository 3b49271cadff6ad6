// Where a plan is carried out, and how far it has come.
#ifndef TTS_PIPELINE_WORK_H
#define TTS_PIPELINE_WORK_H

#include <stddef.h>

#include "pipeline/pool.h"

typedef struct {
    const char *work; // the whole path of the folder in which the files are made
    const char *feed; // a file for the standard input of the steps that read the user's, or NULL
    size_t ranks;
    size_t done;              // how many steps have been run
    const char *failed_extra; // the file of the last extra step that failed, or NULL
    int extra_status;
} Run;

static inline const char *in_work(const Run *run, const char *name) {
    return pooled("%s/%s", run->work, name);
}

#endif
