// The user's file that an input comes from, through however many layers of packing. It adds up what
// the file has unpacked to, so that one that is built to unpack without end can be stopped.
#ifndef TTS_STREAM_ORIGIN_H
#define TTS_STREAM_ORIGIN_H

#include <stdint.h>

#define STANDARD_INPUT "standard input"

// The same bytes may be unpacked in all three ways in turn, so each way has its own sum.
typedef enum { AS_STREAM, AS_MEMBER, AS_SCRATCH, UNPACKING_WAYS } Unpacking;

typedef struct {
    char *name;
    uint64_t size; // of a pipe, what has been read so far
    uint64_t unpacked[UNPACKING_WAYS];
    unsigned users;
} Origin;

// The caller is its first user, and the last release frees it.
Origin *origin_new(const char *name, uint64_t size);
Origin *origin_share(Origin *origin);
void origin_release(Origin *origin);

// Stops with an error if `size` more bytes would be out of all proportion to the file.
void origin_expect(const Origin *origin, Unpacking way, uint64_t size);

// The same, and adds them.
void origin_add(Origin *origin, Unpacking way, uint64_t size);

#endif
