// Matches the words of streaming counts to the rows of some topics, by name.
#ifndef TTS_ESTIMATE_WEIGHTS_KNOWN_WORDS_H
#define TTS_ESTIMATE_WEIGHTS_KNOWN_WORDS_H

#include "numeric/mixture.h"
#include "stream/documents.h"
#include "stream/topics.h"

// Start from {topics}. A word that no topic gives any probability is unknown.
typedef struct {
    const Topics *topics;
    uint32_t *rows;
    size_t count, capacity;
} KnownWords;

// Renumbers the block's words, which `words` names, and drops the unknown. Lengths stay.
void keep_known_words(KnownWords *known, const Names *words, Documents *block);

// A document as the kernel takes it. {0} is empty; the owner frees `words` and `counts`.
typedef struct {
    uint32_t *words;
    float *counts;
    size_t capacity;
} PaddedDocument;

SparseDocument pad_document(PaddedDocument *room, const Document *document);

// Each word's frequency in a corpus made of the topics in their shares, or failing those in equal
// parts. The caller frees them.
double *mixed_frequencies(const Topics *topics);

#endif
