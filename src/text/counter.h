// Turns text into blocks of counted documents, on all threads.
#ifndef TTS_TEXT_COUNTER_H
#define TTS_TEXT_COUNTER_H

#include "format/vocabulary.h"
#include "model/stream_header.h"
#include "text/language_check.h"
#include "text/like.h"
#include "text/tokens/tokenizer.h"

typedef void DocumentSink(void *context, const Documents *block);

typedef struct {
    const TextList *paths;
    const TextOptions *options;
    const char *vocabulary; // the file of words to count; NULL for every word
    Names *words;           // gets the vocabulary, or every word in order of first occurrence
    StreamHeader *history;  // gets the vocabulary's commands, `command`, and how it was read
    const char *command;
    DocumentSink *sink; // gets the blocks in order, one at a time
    void *context;
    WordTotals
        *census; // if set, gets each word's totals in place of any block, and words in no order
    bool keeps_excerpts;
} CountJob;

typedef struct {
    uint64_t documents, empty_documents;
    TokenTally tokens;
    bool joins_phrases;
    size_t phrases;
} CountSummary;

CountSummary count_text(const CountJob *job);

// Stops with an error if there was no word, and warns if the text was not what it was taken for.
void review_text(const CountJob *job, const CountSummary *summary);

// Appends what was joined and what the filters removed, as in "; tokens dropped: 12 (3.0%) as ...".
void describe_reading(const CountSummary *summary, Buffer *text);

double all_tokens(const TokenTally *tokens);
const char *source_name(const CountJob *job); // for messages

#endif
