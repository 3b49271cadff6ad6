// Inflates gzip, of one member or several.
#ifndef TTS_STREAM_GZIP_INPUT_H
#define TTS_STREAM_GZIP_INPUT_H

#include "stream/bytes.h"

// Whether gzip's two magic bytes come next. The first alone, at the end, is gzip that was cut.
bool is_gzip(const void *bytes, size_t size);

// Takes `packed` over. Other bytes after a whole member are left out, with a warning.
Input *input_of_gzip(Input *packed);

#endif
