// Counts the words of a text, on all threads. The result is blocks of documents, for tts-count, or
// only the totals of each word, for tts-vocab. It is the same for any number of threads.
#ifndef TTS_TEXT_COUNTER_H
#define TTS_TEXT_COUNTER_H

#include "model/documents.h"
#include "model/stream_header.h"
#include "text/sources/options.h"
#include "text/sources/other_columns.h"
#include "text/tokens/tokenizer.h"

typedef struct {
    const TextList *paths;
    const TextOptions *options;
    const char *vocabulary; // the file of words to count; NULL for every word
    const char *command;    // for the header
    bool keeps_excerpts;
    bool allows_empty; // a text with no words is no error
    bool is_live;      // a block goes to the sink as soon as the input pauses
    bool may_forget;   // blocks may renew the words, so that memory does not grow with new ones

    Names *words;         // gets the vocabulary, or every word in order of first occurrence
    StreamHeader *header; // gets the vocabulary's commands, `command`, and how the text was read
    OtherColumns *other_columns; // gets a row for each document, unless it is NULL

    // Set either `sink` or `totals`.
    void (*sink)(void *context, const Documents *block); // gets the blocks in order, one at a time
    void *context;
    WordTotals *totals; // then there is no `vocabulary`, and the words come in no set order
} CountJob;

typedef struct {
    uint64_t documents, empty_documents;
    TokenTally tokens;
    size_t forgotten_words; // the most that were forgotten at once
    bool joins_phrases;
    size_t phrases;
} CountSummary;

// Stops with an error if there is no word, and warns if the text seems to need other options.
CountSummary count_text(const CountJob *job);

// Appends what was joined and what the filters removed, as in "; tokens dropped: 12 (3.0%) as ...".
void describe_reading(const CountSummary *summary, Buffer *text);

#endif
