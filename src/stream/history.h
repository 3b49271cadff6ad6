// The commands that a stream records.
#ifndef TTS_STREAM_HISTORY_H
#define TTS_STREAM_HISTORY_H

#include "stream/metadata.h"

// The first command of that tool, or "" if it had no part in making the stream.
const char *command_of(const Metadata *history, const char *tool);

#endif
