// Inflates gzip, of one member or several.
#ifndef TTS_IO_GZIP_H
#define TTS_IO_GZIP_H

#include <stdint.h>

#include "base/buffer.h"
#include "io/bytes.h"

// The compression library. ISA-L is used where the build found it, being several times as fast;
// zlib otherwise. Either reads what the other wrote.

// gzip's CRC-32, continued from `crc`; start from 0.
uint32_t checksum(uint32_t crc, const void *bytes, size_t size);

// Appends deflate blocks that end on a byte boundary and are not the last. `size` is below 1 GB.
void deflate_piece(const char *bytes, size_t size, Buffer *deflated);

// Whether gzip's two magic bytes come next. The first alone, at the end, is gzip that was cut.
bool is_gzip(const void *bytes, size_t size);

// Takes `packed` over. Other bytes after a whole member are left out, with a warning.
Input *input_of_gzip(Input *packed);

#endif
