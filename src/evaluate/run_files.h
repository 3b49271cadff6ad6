// A run folder stands for the file in it that a tool wants.
#ifndef TTS_EVALUATE_RUN_FILES_H
#define TTS_EVALUATE_RUN_FILES_H

// The path of `name` in the folder `path`; or a copy of `path`, if that is no folder. Stops with an
// error if the folder lacks the file. The caller frees the result.
char *run_file(const char *path, const char *name);

#endif
