// The records of JSON Lines, or the items of a JSON array, parsed one at a time so that the file is
// never held whole. Objects may also follow each other across lines, as jq prints them.
//
// Real files have what a strict parser refuses or rounds, so a record is first made plain: a number
// becomes a string of its own spelling, Python's NaN becomes null, half of a surrogate pair becomes
// U+FFFD, \u0000 becomes a space, and bytes that are not UTF-8 are read as Windows-1252.
#ifndef TTS_TABLE_JSON_H
#define TTS_TABLE_JSON_H

#include <stdbool.h>
#include <string.h>

#include "base/buffer.h"
#include "io/bytes.h"
#include "io/input.h"
#include "table/field.h"
#include "table/jansson.h"

// Whether a line that starts so is a comment or a fence of Markdown, which may lie between records.
static inline bool starts_json_remark(const char *line) {
    return *line == '#' || strncmp(line, "//", 2) == 0 || strncmp(line, "```", 3) == 0;
}

// Cuts a long JSON text into values as it streams by, so that a parser need hold only those that
// are small. It checks the punctuation between them, and nothing inside them.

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

typedef struct {
    Input *input;
    char *block;
    const char *next, *end; // what is unread of the block
    size_t line, record_line;
    bool arrays_are_records, in_array, warned_of_encoding;
    Buffer text, mended;
    json_t *record;
} JsonRecords;

// Takes the input over, which is in UTF-8.
JsonRecords *json_records_open(Input *input);
void json_records_close(JsonRecords *records);

// The next record, valid until the next call, or NULL after the last.
json_t *json_records_next(JsonRecords *records);

// As fail, after "FILE:LINE: " for the start of the latest record.
_Noreturn void json_records_fail(const JsonRecords *records, const char *format, ...)
    PRINTF_LIKE(2, 3);

#endif
