// A list of texts, which unlike names may be empty or repeat. {0} is empty.
#ifndef TTS_STREAM_TEXTS_H
#define TTS_STREAM_TEXTS_H

#include "stream/field.h"

typedef struct {
    size_t count;
    Buffer text;
    size_t *starts, capacity;
} Texts;

// The text ends at its first NUL, if it has one. Bytes that are not UTF-8 are read as Windows-1252.
void texts_add(Texts *texts, const char *text, size_t length);

// Terminated, and empty past the last.
Field texts_at(const Texts *texts, size_t index);

// Adds them all to `names`, keeping repeats apart.
void name_by_texts(Names *names, const Texts *texts, const char *source);

void texts_free(Texts *texts);

#endif
