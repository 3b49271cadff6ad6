// The compression library. ISA-L is used where the build found it, being several times as fast;
// zlib otherwise. Either reads what the other wrote.
#ifndef TTS_STREAM_CODEC_H
#define TTS_STREAM_CODEC_H

#include <stdint.h>

#include "base/buffer.h"

// gzip's CRC-32, continued from `crc`; start from 0.
uint32_t checksum(uint32_t crc, const void *bytes, size_t size);

// Appends deflate blocks that end on a byte boundary and are not the last. `size` is below 1 GB.
void deflate_piece(const char *bytes, size_t size, Buffer *deflated);

typedef struct Inflater Inflater;
typedef struct {
    unsigned char *next;
    uint32_t left;
} ByteWindow;
typedef enum { INFLATE_GOES_ON, INFLATE_MEMBER_ENDED, INFLATE_DAMAGED } InflateResult;

// Inflates gzip members, one after another, and checks their headers and trailers. A step moves
// both windows on as far as it can.
Inflater *inflater_new(void);
InflateResult inflater_step(Inflater *inflater, ByteWindow *in, ByteWindow *out);
void inflater_free(Inflater *inflater);

#endif
