// What the two ways of counting a text share. One makes a bag of each document's words at once. The
// other keeps them in order until phrases are joined.
#ifndef TTS_TEXT_COUNTING_H
#define TTS_TEXT_COUNTING_H

#include "text/counter.h"
#include "text/sources/source.h"

// Reading and delivering are serial, so more workers than this would only hold more memory.
enum { MOST_WORKERS = 8 };

typedef struct {
    Buffer text, names;
} TextChunk;

static inline void text_chunk_free(TextChunk *chunk) {
    buffer_free(&chunk->text);
    buffer_free(&chunk->names);
}

typedef struct {
    const CountJob *job;
    WordRules rules;
    TextSource *source;
    size_t workers;
    bool is_fixed; // only the words that job->words has already are counted
    TextSample sample;
    CountSummary summary;

    // Text that was read before the vocabulary came, which may yet call for phrases.
    TextChunk *early;
    size_t early_count, early_capacity;
} Counting;

// Numbers the block's documents, adds them to the summary, and gives them to the job.
void pass_on(Counting *counting, Documents *block);

// Reads the vocabulary, if there is one, and records in the job's history all that is known of how
// the text is read. Returns whether phrases are to be joined.
bool settle_words(Counting *counting);

// Calls settle_words on the way. If that asks for phrases, returns false, having counted nothing.
bool count_bags(Counting *counting);

// Joins the phrases that the job's history has; if it has no list, finds them first.
void count_with_phrases(Counting *counting);

#endif
