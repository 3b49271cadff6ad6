// Compressed data, known by its first bytes.
#ifndef TTS_IO_COMPRESSION_H
#define TTS_IO_COMPRESSION_H

#include "io/bytes.h"

// Takes the input over, and returns what lies under any gzip, zstd, xz and bzip2.
Input *decompressed(Input *input);

// Stops with an error if the layers of packing around the input are past the limit.
void require_few_layers(const Input *input, unsigned layers);

#endif
