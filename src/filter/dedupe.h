// Finds the documents that have the same counts as an earlier one, for --dedupe. They are compared
// by a hash of 128 bits, so that no document has to be held.
#ifndef TTS_FILTER_DEDUPE_H
#define TTS_FILTER_DEDUPE_H

#include "model/documents.h"

typedef struct {
    Spool hashes;
    uint64_t budget, last_number;
    uint8_t *is_copy; // a bit for each document number
} Deduper;

// Past `budget` bytes the hashes wait in $TMPDIR, and are compared in several passes.
Deduper deduper_new(uint64_t budget);
void deduper_free(Deduper *deduper);

// Documents come by rising number. One that is empty, or is not added, is no copy and has none.
void deduper_add(Deduper *deduper, const Document *document);
void deduper_finish(Deduper *deduper);

// False for every document if the deduper is {0}.
bool is_copy(const Deduper *deduper, const Document *document);

#endif
