// Starts programs as one job, with a process group of its own so that all can be stopped together.
#ifndef TTS_PIPELINE_PROCESS_H
#define TTS_PIPELINE_PROCESS_H

#include <sys/types.h>

#include "base/options.h"

// Where a program runs, and what it is connected to.
typedef struct {
    const char *folder;   // NULL for the current one
    const char *warnings; // a file that gets a copy of its warnings, or NULL
    int input, output, errors;
    int *status; // gets the status of the program if it fails; or NULL
} Wiring;

// {0} is a job with no process yet.
typedef struct {
    struct Process {
        pid_t id;
        const char *name;
        int *status;
    } * processes;
    size_t count;
} Job;

void job_start(Job *job, const TextList *words, const Wiring *wiring);

// Waits for every process. Returns 0, or as a shell's pipefail does, the status of the last one
// that failed.
int job_finish(Job *job);

// Opens a file that the programs do not inherit, or stops with an error.
int open_or_fail(const char *path, int flags);

// Puts a folder at the front of the PATH.
void look_first_in(const char *folder);

// The path by which the PATH leads to a program, or NULL.
const char *find_program(const char *name);

#endif
