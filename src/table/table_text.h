// Opens a file as the lines of a table, and reads the "# key: value" comments at its top. Both our
// own tables and those that users make begin here.
#ifndef TTS_TABLE_TABLE_TEXT_H
#define TTS_TABLE_TABLE_TEXT_H

#include "io/file_type.h"
#include "io/lines.h"
#include "model/stream_header.h"

typedef struct {
    Lines *lines;        // from the first that is no comment
    StreamHeader header; // the comments
    Kind kind;           // that they declare, or KIND_UNKNOWN
    bool is_ours;        // it begins just as our tools write it
} TableText;

// Takes the input over; a workbook stands for its first sheet. `encoding` may be NULL. `expected`
// is KIND_UNKNOWN for a user's table. The caller closes the lines and frees the header.
TableText table_text_open(Input *input, const char *encoding, Kind expected);

#endif
