// Compresses with gzip, and takes gzip, zstd, xz and bzip2 off an input. ISA-L does gzip where the
// build found it, being several times as fast, and zlib otherwise. Either reads what the other
// wrote.
#ifndef TTS_IO_COMPRESSION_H
#define TTS_IO_COMPRESSION_H

#include <stdint.h>

#include "base/buffer.h"
#include "io/bytes.h"

// gzip's CRC-32, continued from `crc`; start from 0.
uint32_t checksum(uint32_t crc, const void *bytes, size_t size);

// Appends deflate blocks that end on a byte boundary and are not the last. `size` is below 1 GB.
void deflate_piece(const char *bytes, size_t size, Buffer *deflated);

// The same, but even a short text is coded. Stored, it would pass for plain text with awk and grep,
// which would then silently miss the rows that a block's header cuts.
void deflate_text(const char *bytes, size_t size, Buffer *deflated);

// Takes the input over, and returns what lies under any gzip, zstd, xz and bzip2.
Input *decompressed(Input *input);

// Stops with an error if the layers of packing around the input are past the limit.
void require_few_layers(const Input *input, unsigned layers);

#endif
