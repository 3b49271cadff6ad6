// Turns text into blocks of counted documents, in one pass and on all threads.
#ifndef TTS_TEXT_COUNTER_H
#define TTS_TEXT_COUNTER_H

#include "stream/metadata.h"
#include "stream/vocabulary.h"
#include "text/text_options.h"
#include "text/tokenizer.h"

typedef void DocumentSink(void *context, const Documents *block);

typedef struct {
    const TextList *paths;
    const TextOptions *options;
    const char *vocabulary; // the file of words to count; NULL for every word
    Names *words;           // gets the vocabulary, or every word in order of first occurrence
    Metadata *history;      // gets the vocabulary's commands, and then `command`
    const char *command;
    DocumentSink *sink; // gets the blocks in order, one at a time
    void *context;
    Tallies *census; // if set, gets each word's totals in place of any block, and words in no order
    bool keeps_excerpts;
} CountJob;

typedef struct {
    uint64_t documents, empty_documents;
    TokenTally tokens;
} CountSummary;

CountSummary count_text(const CountJob *job);

// Stops with an error if there was no word, and warns if the text was not what it was taken for.
void review_text(const CountJob *job, const CountSummary *summary);

// Appends what the filters removed, as in "; dropped 12 stop words (3.0%)".
void describe_dropped(const TokenTally *tokens, Buffer *text);

#endif
