// Keeps an output from replacing an input, or another output. Files are known by what they are and
// not by their names, so no path, link or redirection gets past it. Opening an input or an output
// claims it, and whichever of a clashing pair comes second stops the tool with a usage error.
// Nothing is lost by then, since files are replaced only at the end.
#ifndef TTS_IO_OVERWRITE_GUARD_H
#define TTS_IO_OVERWRITE_GUARD_H

#include <stddef.h>

// "-" is standard input. A path that leads to no file is passed over.
void claim_input(const char *path);

// Claims inputs that will be opened later, so that a clash is found before the work and not after.
void claim_inputs(const char *const *paths, size_t count);

// The output is a descriptor that the process was given, or if that is -1, the file `target`, which
// need not exist. `name` is for messages, and is borrowed until the output is released.
void claim_output(const char *name, int descriptor, const char *target);
void release_output(const char *name);

#endif
