// Finds the pairs of words that belong together, by the score of Mikolov et al. (2013), as gensim's
// Phrases has it. If a is followed by b n(ab) times, the score is
//
//   (n(ab) - least count) * V / (n(a) * n(b)),
//
// where V is the number of distinct words and distinct pairs. The counts are exact. The pairs wait
// in a temporary file, split into parts by their hash, and only one part is in memory at a time.
#ifndef TTS_TEXT_PHRASES_FINDER_H
#define TTS_TEXT_PHRASES_FINDER_H

#include "base/names.h"
#include "model/stream_header.h"
#include "text/tokens/tokenizer.h"

typedef struct PhraseFinder PhraseFinder;

PhraseFinder *phrase_finder_new(void);

// `word_count` is how many words have numbers so far.
void phrase_finder_add(PhraseFinder *finder, const Sequence *sequence, size_t word_count);

// Records in `phrases`, the best first, the pairs that score above the threshold. Frees the finder.
void phrase_finder_finish(PhraseFinder *finder, const Names *words, size_t least_count,
                          double threshold, StreamHeader *phrases);

#endif
