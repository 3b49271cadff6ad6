// Files that must not outlive a failure or a signal.
#ifndef TTS_BASE_CLEANUP_H
#define TTS_BASE_CLEANUP_H

// `path` is borrowed until it is marked finished.
void mark_unfinished(const char *path);
void mark_finished(const char *path);
void remove_unfinished_files(void);

#endif
