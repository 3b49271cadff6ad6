// Cuts a long JSON text into values as it streams by, so that a parser need hold only one at a
// time. It checks the punctuation between the values, and leaves what is inside them to the parser.
//
// Real files have what a strict parser refuses, so each value is first made plain: Python's NaN and
// Infinity become null, half of a surrogate pair becomes U+FFFD, \u0000 becomes a space, and bytes
// that are not UTF-8 are read as Windows-1252.
#ifndef TTS_TABLE_JSON_CUTTER_H
#define TTS_TABLE_JSON_CUTTER_H

#include "base/buffer.h"
#include "io/bytes.h"

#define JSON_PUNCTUATION " \t\r\n,:\"[]{}"

static inline bool is_json_space(char byte) {
    return byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r';
}

typedef struct {
    Input *input;
    char *block;
    const char *next, *end; // what is unread of the block
    uint64_t offset;        // of the block in the input
    size_t line;
    size_t record_line; // where the latest record starts; 0 unless the text is cut into records
    bool arrays_are_records, in_array, warned_of_encoding;
    bool is_script; // JavaScript has come before a value, so more may come after it
    Buffer text, mended;
} JsonCutter;

// Takes the input over, which is in UTF-8.
JsonCutter cutter_open(Input *input);
void cutter_close(JsonCutter *cutter);

// The first way to cut is for one large value, whose layout the caller knows.

// Takes the next mark, such as a bracket or a comma, if it is this one.
bool cutter_accept(JsonCutter *cutter, char mark);
void cutter_expect(JsonCutter *cutter, char mark);

// Whether another item follows in a list or an object, of which `count` have been taken. If not, it
// takes the `closing` mark.
bool cutter_has_item(JsonCutter *cutter, size_t count, char closing);

// The text is terminated, and is valid until the next value is taken.
const Buffer *cutter_take_value(JsonCutter *cutter);
double cutter_take_number(JsonCutter *cutter);
void cutter_expect_end(JsonCutter *cutter);

// The second way is for records: the lines of JSON Lines, the items of an array, or objects that
// follow each other across lines, as jq prints them. Each number comes as a string of its own
// spelling, so that the parser cannot round an id. NULL after the last record.
const Buffer *cutter_next_record(JsonCutter *cutter);

// Whether the input is live, and its next record has not begun to come.
bool cutter_is_paused(JsonCutter *cutter);

// As fail, after "FILE:LINE: " for the start of the latest record.
_Noreturn void fail_in_record(const JsonCutter *cutter, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
