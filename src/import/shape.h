// How the numbers along one line of a table run.
#ifndef TTS_IMPORT_SHAPE_H
#define TTS_IMPORT_SHAPE_H

#include "import/side.h"

typedef struct {
    size_t count;
    double first, least, most, mean, variance;
    bool steps_by_one, rises; // from each value to the next
    double rest;              // the mean sum of the other lines
    // A true count grows with the sum of the others, since both grow with a document's length; or,
    // where all documents have one length, it falls as they grow.
    bool follows_rest;
} Shape;

// With `trim`, the last cell is passed over: it may lie in a line of totals.
Shape line_shape(const Side *side, size_t line, bool trim);

#endif
