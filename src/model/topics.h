// Topics in memory: each word's probability in each topic.
#ifndef TTS_MODEL_TOPICS_H
#define TTS_MODEL_TOPICS_H

#include "base/names.h"
#include "model/stream_header.h"
#include "model/topic_names.h"
#include "numeric/matrix.h"

enum { MOST_TOPICS = 1000 };

// The range of the concentration. Past its top, documents hardly repeat their words.
static const double LEAST_CONCENTRATION = 0.01, MOST_CONCENTRATION = 1e7;

// How the documents' weights were found while the topics were fitted; see tts-methods(7).
typedef struct {
    double *pseudo_counts; // for each topic; NULL if the table does not say
    double left_out; // how much of a token's own share is left out of its weights, from 0 to 1
    double response_share;
    double concentration; // 0 where documents do not repeat their words
} DocumentRule;

typedef struct {
    Names words;
    Names names;          // of the topics
    Matrix probabilities; // a row for each word; each column sums to 1
    double *shares;       // of the corpus, for each topic; NULL if not known
    double *stability;    // of each topic in refits; NULL unless a tool has read that table too
    StreamHeader history;
    DocumentRule rule;
} Topics;

// The words that either has, with a warning if none is in both. The caller frees the result.
Names words_of_both(const Topics *first, const Topics *second);

void topics_free(Topics *topics);

#endif
