// Cuts a long JSON text into values as it streams by, so that a parser need hold only those that
// are small. It checks the punctuation between them, and nothing inside them.
#ifndef TTS_IMPORT_JSON_CUTTER_H
#define TTS_IMPORT_JSON_CUTTER_H

#include "stream/field.h"
#include "stream/input.h"

// Start from {input}.
typedef struct {
    Input *input;
    uint64_t offset; // of the window
    size_t at, size;
    char window[1 << 16];
} JsonCutter;

// Takes the next mark, such as a bracket or a comma, if it is this one.
bool cutter_accept(JsonCutter *cutter, char mark);
void cutter_expect(JsonCutter *cutter, char mark);

// Whether another item follows in a list or an object, of which `count` have been taken. If not, it
// takes the `closing` mark.
bool cutter_has_item(JsonCutter *cutter, size_t count, char closing);

// Replaces `text` with the next value. Python's NaN becomes null.
Field cutter_take_value(JsonCutter *cutter, Buffer *text);
double cutter_take_number(JsonCutter *cutter, Buffer *spare);

void cutter_expect_end(JsonCutter *cutter);

#endif
