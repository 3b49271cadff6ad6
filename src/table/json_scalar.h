// What the reader of records asks of Jansson. It is apart from json.h, so that it compiles without
// that library's headers.
#ifndef TTS_TABLE_JSON_SCALAR_H
#define TTS_TABLE_JSON_SCALAR_H

#include "base/buffer.h"

// Stops with an error if Jansson is missing.
void require_json_parser(void);

// Parses a string, true or false, and appends its text. Returns NULL, or what is wrong with it.
const char *json_decode(const char *spelling, size_t length, Buffer *text);

#endif
