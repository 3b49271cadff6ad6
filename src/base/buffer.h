// Growable bytes, and a growable list of borrowed strings. {0} is empty.
#ifndef TTS_BASE_BUFFER_H
#define TTS_BASE_BUFFER_H

#include <stddef.h>
#include <string.h>

#include "base/log.h"
#include "base/memory.h"

typedef struct {
    char *bytes;
    size_t size, capacity;
} Buffer;

// Makes room for `extra` more bytes and a terminator, and returns where they go. The caller adds
// what it wrote to `size`.
static inline char *buffer_room(Buffer *buffer, size_t extra) {
    if (!buffer->bytes || buffer->size + extra >= buffer->capacity)
        buffer->bytes = grow(buffer->bytes, &buffer->capacity, buffer->size + extra + 1, 1);
    return buffer->bytes + buffer->size;
}

static inline void buffer_add(Buffer *buffer, const void *bytes, size_t size) {
    if (size)
        memcpy(buffer_room(buffer, size), bytes, size);
    buffer->size += size;
}

static inline void buffer_add_byte(Buffer *buffer, char byte) {
    *buffer_room(buffer, 1) = byte;
    buffer->size++;
}

// Puts zeros after the bytes, outside `size`, for a reader that takes many bytes at a step.
static inline void buffer_pad(Buffer *buffer, size_t zeros) {
    memset(buffer_room(buffer, zeros), 0, zeros);
}

void buffer_add_text(Buffer *buffer, const char *text);
void buffer_format(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

// The bytes as a string, valid until the buffer changes.
char *buffer_text(Buffer *buffer);
void buffer_free(Buffer *buffer);

typedef struct {
    const char **items; // the owner frees the array, but not the strings
    size_t count;
} TextList;

void text_list_add(TextList *list, const char *item);

#endif
