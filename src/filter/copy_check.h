// Warns if counts hold many copies of one document, which would make a topic of their own. It takes
// one pass and a fixed amount of memory.
#ifndef TTS_FILTER_COPY_CHECK_H
#define TTS_FILTER_COPY_CHECK_H

#include "model/documents.h"

// {0} is ready.
typedef struct {
    struct Candidate *candidates;
    uint64_t documents, tokens;
} CopyCheck;

void copy_check_add(CopyCheck *check, const Documents *block, const Names *words);

// Gives the warning if it is due, and frees the check.
void copy_check_finish(CopyCheck *check);

#endif
