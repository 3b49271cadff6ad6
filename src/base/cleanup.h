// Files that must not outlive a failure or a signal.
#ifndef TTS_BASE_CLEANUP_H
#define TTS_BASE_CLEANUP_H

#include <stdbool.h>

// `path` is borrowed until it is marked finished.
void mark_unfinished(const char *path);
void mark_finished(const char *path);
bool is_unfinished(const char *path);
void remove_unfinished_files(void);

// Between these two, a signal that would end the process waits, whichever thread it comes to.
void defer_signals(void);
void resume_signals(void);

#endif
