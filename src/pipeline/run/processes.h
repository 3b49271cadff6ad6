// Starts programs, and sees that none of them outlives tts-fit. Those that run together are a job,
// with a process group of its own, so that all can be stopped at once.
//
// A cleanup process stops the running job and removes the work folder, however tts-fit ends. It
// learns of the end when a socket closes, so it acts even when tts-fit is killed outright.
#ifndef TTS_PIPELINE_RUN_PROCESSES_H
#define TTS_PIPELINE_RUN_PROCESSES_H

#include <sys/types.h>

#include "base/buffer.h"

// Puts a folder at the front of the PATH.
void prepend_to_path(const char *folder);

// The path by which the PATH leads to a program, or NULL.
const char *find_program(const char *name);

// Holds back the signals that would end the process, or lets them through again.
void hold_signals(void);
void release_signals(void);

// Starts the cleanup process. From here on, an error or a signal ends tts-fit by way of
// cleanup_finish. Either path may be NULL, and `made_folder` is removed only if it is empty. Call
// it while signals are held.
void cleanup_start(const char *work, const char *made_folder);

// Lets the cleanup process do its work, and waits until it has.
void cleanup_finish(void);

// Where a program runs, and what it is connected to.
typedef struct {
    const char *folder;   // NULL for the current one
    const char *warnings; // a file that gets a copy of its warnings, or NULL
    int input, output, errors;
    int *status; // gets the status of the program if it fails; or NULL
} ProcessSetup;

// {0} is a job with no process yet.
typedef struct {
    struct Process {
        pid_t id;
        const char *name;
        int *status;
    } * processes;
    size_t count;
} Job;

void job_start(Job *job, const TextList *words, const ProcessSetup *setup);

// Waits for every process. Returns 0, or as a shell's pipefail does, the status of the last one
// that failed. But one that was killed comes first, since the others fail only for lack of its
// output.
int job_finish(Job *job);

#endif
