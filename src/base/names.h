// A set of names (words, documents), numbered from 0 in the order added. {0} is an empty set.
// A name holds no NUL byte.
#ifndef TTS_BASE_NAMES_H
#define TTS_BASE_NAMES_H

#include <stdbool.h>
#include <stdint.h>

#include "base/buffer.h"

#define NO_NAME UINT32_MAX
#define MOST_NAMES 2000000000u

// A name of up to 12 bytes lies in the slot itself, so that finding it touches one cache line.
// For a longer one, `head` is a hash with a zero first byte and `tail` is the length.
typedef struct {
    uint64_t head;
    uint32_t tail;
    uint32_t entry; // the name's number plus one; 0 marks a free slot
} NameSlot;

typedef struct {
    size_t count;
    Buffer text;    // every name, each with its terminator
    size_t *starts; // count + 1 offsets into text
    size_t starts_capacity;
    NameSlot *slots;
    size_t slot_count; // a power of two
} Names;

// The name's number. The name is new if the count has grown.
uint32_t names_add(Names *names, const char *text, size_t length);

// The name's number, or NO_NAME.
uint32_t names_find(const Names *names, const char *text, size_t length);

// Valid until the next name is added.
static inline const char *names_text(const Names *names, size_t number) {
    return names->text.bytes + names->starts[number];
}

static inline size_t names_length(const Names *names, size_t number) {
    return names->starts[number + 1] - names->starts[number] - 1;
}

// Add, or find, name `number` of another set.
uint32_t names_add_from(Names *names, const Names *other, size_t number);
uint32_t names_find_from(const Names *names, const Names *other, size_t number);

// Starts to fetch the slot that either will need. They do so by themselves for a walk in order.
void names_prefetch(const Names *names, const Names *other, size_t number);

// The caller's own array, with a row for each name, and room for a batch of new ones.
typedef struct {
    const void *first;
    size_t size;
} NameRows;

// Looks up many pieces of `text` at once, overlapping their cache misses. Piece i runs from
// edges[2i] to edges[2i+1], and NAME_OVERREAD bytes must be readable from the start of each.
// It also starts to fetch the row of each name.
enum { NAMES_BATCH = 256, NAME_OVERREAD = 12 };
void names_add_batch(Names *names, const char *text, const uint32_t *edges, size_t count,
                     uint32_t *numbers, NameRows rows);

// Adds every name in `text`, each of which has its terminator; NAME_OVERREAD more bytes must be
// readable. Returns how many there were.
size_t names_add_all(Names *names, const char *text, size_t size);

// The numbers of all names, by falling score and then by the bytes of the name. The caller frees
// the result.
uint32_t *names_ranked(const Names *names, const double *scores);

Names names_copy(const Names *names);
void names_free(Names *names);

#endif
