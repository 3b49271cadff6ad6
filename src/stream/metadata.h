// The "key: value" entries at the head of a stream, in order. A key may repeat. {0} is empty.
#ifndef TTS_STREAM_METADATA_H
#define TTS_STREAM_METADATA_H

#include <stdbool.h>

#include "base/buffer.h"

enum { METADATA_DIGITS = 9 }; // of a number that is not whole

typedef struct {
    char *key, *value; // one allocation, at `key`
} MetadataEntry;

typedef struct Metadata {
    MetadataEntry *entries;
    size_t count, capacity;
    struct Metadata *reading; // see below; NULL if there is none
} Metadata;

void metadata_add(Metadata *metadata, const char *key, const char *value);
void metadata_add_numbers(Metadata *metadata, const char *key, const double *numbers, size_t count);
void metadata_add_number(Metadata *metadata, const char *key, double number);

// Adds those of the commands of `from` that `metadata` did not yet have.
void metadata_inherit(Metadata *metadata, const Metadata *from);

// The last value of the key, or NULL.
const char *metadata_find(const Metadata *metadata, const char *key);

// Whether the key's value is exactly `count` numbers, which then fill `numbers`.
bool metadata_numbers(const Metadata *metadata, const char *key, double *numbers, size_t count);

// Adds the entry in `line`, which it may change. A line that is no entry is ignored.
void metadata_parse(Metadata *metadata, char *line);
void metadata_parse_lines(Metadata *metadata, char *text);

// Appends a line for each entry from `first` on, each after `prefix`.
void metadata_format(const Metadata *metadata, size_t first, const char *prefix, Buffer *text);

void metadata_free(Metadata *metadata);

// These entries say what a command cannot about how the input was read. They may be thousands, and
// only counts and vocabularies carry them, so they are held apart from the others, in `reading`.
#define READING_PROSE "prose-rules"
#define READING_STOP_WORDS "stop-words"
#define READING_PHRASES "phrases"
#define READING_PHRASE "phrase"
#define READING_LIMITED "limited-vocabulary"

void reading_add(Metadata *metadata, const char *key, const char *value);
const char *reading_find(const Metadata *metadata, const char *key);

// Adds those that are new among the entries of a stream, as they were parsed.
void reading_inherit(Metadata *metadata, const Metadata *parsed);

// As metadata_format. Returns how many there are in all.
size_t reading_format(const Metadata *metadata, size_t first, const char *prefix, Buffer *text);

#endif
