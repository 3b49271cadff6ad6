// The header of one of our streams: its "key: value" entries, in order, such as the commands that
// made it. A key may repeat. {0} is empty.
#ifndef TTS_MODEL_STREAM_HEADER_H
#define TTS_MODEL_STREAM_HEADER_H

#include <stdbool.h>

#include "base/buffer.h"

enum { HEADER_DIGITS = 9 }; // of a number that is not whole

typedef struct {
    char *key, *value; // one allocation, at `key`
} HeaderEntry;

typedef struct StreamHeader {
    HeaderEntry *entries;
    size_t count, capacity;
    struct StreamHeader *reading; // see below; NULL if there is none
} StreamHeader;

void stream_header_add(StreamHeader *header, const char *key, const char *value);
void stream_header_add_numbers(StreamHeader *header, const char *key, const double *numbers,
                               size_t count);
void stream_header_add_number(StreamHeader *header, const char *key, double number);

// Adds those of the commands of `from` that `header` did not yet have.
void stream_header_inherit(StreamHeader *header, const StreamHeader *from);

// The last value of the key, or NULL.
const char *stream_header_find(const StreamHeader *header, const char *key);

// Whether the key's value is exactly `count` numbers, which then fill `numbers`.
bool stream_header_numbers(const StreamHeader *header, const char *key, double *numbers,
                           size_t count);

// Adds the entry in `line`, which it may change. A line that is no entry is ignored.
void stream_header_parse(StreamHeader *header, char *line);
void stream_header_parse_lines(StreamHeader *header, char *text);

// Appends a line for each entry from `first` on, each after `prefix`.
void stream_header_format(const StreamHeader *header, size_t first, const char *prefix,
                          Buffer *text);

void stream_header_free(StreamHeader *header);

// These entries say what a command cannot about how the input was read. They may be thousands, and
// only counts and vocabularies carry them, so they are held apart from the others, in `reading`.
#define READING_PROSE "prose-rules"
#define READING_STOP_WORDS "stop-words"
#define READING_PHRASES "phrases"
#define READING_PHRASE "phrase"
#define READING_LIMITED "limited-vocabulary"

void reading_add(StreamHeader *header, const char *key, const char *value);
const char *reading_find(const StreamHeader *header, const char *key);

// Adds those that are new among the entries of a stream, as they were parsed.
void reading_inherit(StreamHeader *header, const StreamHeader *parsed);

// As stream_header_format. Returns how many there are in all.
size_t reading_format(const StreamHeader *header, size_t first, const char *prefix, Buffer *text);

// The first command of that tool, or NULL if it had no part in making the stream.
const char *command_of(const StreamHeader *history, const char *tool);

#endif
