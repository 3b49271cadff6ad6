// Whether a file of numbers was cut inside its last one. Such a file lacks its last line end, but
// so do some whole files; where all values are spelled to one pattern, the last one tells which.
#ifndef TTS_IMPORT_ENDING_H
#define TTS_IMPORT_ENDING_H

#include "stream/field.h"
#include "stream/lines.h"

// A value's tail is its decimal point and all that follows. {0} has seen no value.
typedef struct {
    size_t tail;  // the length of the first value's
    size_t alike; // how many values have a tail that long
    size_t last_tail;
} Spelling;

// Values that are plain digits need not be noted, but for the last.
void note_spelling(Spelling *spelling, Field value);

// For the last of `count` values, if it ends a line that has no line end. Stops if it is cut, says
// nothing if it is whole, and otherwise says that it cannot tell: as a warning if the format's
// writers rarely omit the line end.
void check_ending(const Lines *lines, const Spelling *spelling, uint64_t count, bool is_rare);

#endif
