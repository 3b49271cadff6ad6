// Writes JSON that is safe inside an HTML script element. Commas are put in as needed.
#ifndef TTS_REPORT_JSON_H
#define TTS_REPORT_JSON_H

#include "base/buffer.h"

// `key` is NULL inside an array. It is one of ours, and is not escaped.
void json_open(Buffer *json, const char *key, char bracket);
void json_close(Buffer *json, char bracket);

// Text past `most` bytes is cut, with an ellipsis.
enum { NAME_BYTES = 160, LINE_BYTES = 2000 };
void json_text(Buffer *json, const char *key, const char *text, size_t most);
void json_count(Buffer *json, const char *key, size_t count);

// To four significant digits; null where not finite.
void json_real(Buffer *json, const char *key, double value);
void json_exact(Buffer *json, const char *key, double value); // to fifteen, as a date needs
void json_reals(Buffer *json, const char *key, const double *values, size_t count);

// Moves in members that were written to a buffer of their own, if there are any.
void json_take(Buffer *json, Buffer *members);

#endif
