// The lines of a text as they came, before any mending, each with the document that it is part of.
// A filter needs them to pass its input on unchanged.
#ifndef TTS_TEXT_SOURCES_ORIGINALS_H
#define TTS_TEXT_SOURCES_ORIGINALS_H

#include "base/buffer.h"
#include "io/bytes.h"

// Stands for the document of a line that is part of none, such as a table's header.
#define NO_DOCUMENT UINT32_MAX

typedef struct {
    size_t end;        // in `text`, after the line's own end
    uint32_t document; // in its chunk, from 0
} OriginalLine;

// {0} is empty.
typedef struct {
    Buffer text;
    OriginalLine *lines;
    size_t count, capacity;
} OriginalLines;

void original_lines_free(OriginalLines *originals);

typedef struct {
    size_t first, last; // from 1
} LineRange;

// What has been read from an input, and not yet taken as lines. {0} is empty.
typedef struct {
    Buffer bytes;
    size_t used;
    size_t lines_taken;
    bool ends_with_returns; // a lone carriage return ends a line too
} Recording;

// Takes the input over, and returns one that gives the same bytes and adds them to `recording`.
Input *recorded_input(Input *input, Recording *recording);

// Moves the lines up to number `last`, or all if they are fewer, as part of this document.
void take_recorded_lines(Recording *recording, size_t last, uint32_t document,
                         OriginalLines *originals);

#endif
