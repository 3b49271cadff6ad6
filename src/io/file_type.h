// Files that are not text, named for what they are.
#ifndef TTS_IO_FILE_TYPE_H
#define TTS_IO_FILE_TYPE_H

#include "io/input.h"

// Stops, with the way to convert it, if the input is a PDF, an archive of several files or the
// like.
void refuse_foreign_file(Input *input);

// What the input is if it is one of those, as in "a PNG image"; otherwise NULL.
const char *foreign_kind(Input *input);

// Whether the bytes have NULs that are more than strays in a text.
bool looks_binary(const char *bytes, size_t size);

// Whether the text begins as JSON or JSON Lines does, with an object or an array of more than
// numbers. Prose that merely starts with a brace does not.
bool looks_like_json(const char *text, size_t size);

#endif
