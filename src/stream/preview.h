// A look at the first bytes of an input that will be opened later, and then read from its start.
#ifndef TTS_STREAM_PREVIEW_H
#define TTS_STREAM_PREVIEW_H

#include "base/buffer.h"

// Appends some kilobytes: of a file, unpacked; of a pipe, as many as have come, as they are. It
// appends nothing where a look would use them up, as on a terminal or a named pipe.
void preview(const char *path, Buffer *start);

#endif
