// Keeps documents' names apart when streams of counts are joined. A name that an earlier stream
// had gets a suffix: .1, .2 and so on. Numbered documents cost nothing, and neither does looking
// names up until there is a second stream. {0} is the start.
#ifndef TTS_STREAM_JOINED_NAMES_H
#define TTS_STREAM_JOINED_NAMES_H

#include "stream/documents.h"
#include "stream/field.h"

typedef struct {
    uint64_t first, last;
} NumberRange;

typedef struct {
    Buffer first_names; // of the first stream, terminated, until they go into `seen`
    Names seen;
    DistinctNames distinct;
    NumberRange *numbered; // the documents that go by number, in order
    size_t range_count, range_capacity;
    uint64_t greatest_number; // among the names seen
    Buffer renamed;
} JoinedNames;

// Call for each block in turn, once its `before` is set.
void keep_names_apart(JoinedNames *joined, Documents *block, bool is_first_stream);

// Warns if any were renamed.
void joined_names_finish(JoinedNames *joined);

#endif
