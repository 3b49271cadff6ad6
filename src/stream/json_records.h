// The records of JSON Lines, or the items of a JSON array, parsed one at a time so that the file is
// never held whole. Objects may also follow each other across lines, as jq prints them.
//
// Real files have what a strict parser refuses or rounds, so a record is first made plain: a number
// becomes a string of its own spelling, Python's NaN becomes null, half of a surrogate pair becomes
// U+FFFD, \u0000 becomes a space, and bytes that are not UTF-8 are read as Windows-1252.
#ifndef TTS_STREAM_JSON_RECORDS_H
#define TTS_STREAM_JSON_RECORDS_H

#include "base/buffer.h"
#include "stream/bytes.h"
#include "stream/json_api.h"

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
