// The guard is a process that cleans up after tts-fit, however that ends: it stops the stages that
// are running, and removes the work folder. It learns of the end when a socket closes, so it acts
// even when tts-fit is killed outright.
#ifndef TTS_PIPELINE_GUARD_H
#define TTS_PIPELINE_GUARD_H

#include <sys/types.h>

// From here on, an error or a signal ends the process by way of guard_finish. Either path may be
// NULL. `made_folder` is removed only if it is empty. Call it while signals are held.
void guard_start(const char *work, const char *made_folder);

// Names the process group of the stages that are running, or 0 when none is.
void guard_watch(pid_t group);

// Has the guard clean up, and waits until it has.
void guard_finish(void);

// Holds back the signals that would end the process, or lets them through again.
void hold_signals(void);
void release_signals(void);

// For a child that is about to run a stage: gives it the signals as tts-fit found them.
void restore_signals(void);

#endif
