// The topics stream: each word's probability in each topic.
#ifndef TTS_STREAM_TOPICS_H
#define TTS_STREAM_TOPICS_H

#include "base/names.h"
#include "numeric/matrix.h"
#include "stream/metadata.h"
#include "stream/output.h"

// How the documents' weights were found while the topics were fitted; see tts-methods(7).
typedef struct {
    double *pseudo_counts; // for each topic; NULL if the table does not say
    bool leaves_out;
    double response_share;
} DocumentRule;

typedef struct {
    Names words;
    Matrix probabilities; // a row for each word; each column sums to 1
    double *shares;       // of the corpus, for each topic; NULL if not known
    Metadata history;
    DocumentRule rule;
} Topics;

// A run folder stands for its topics. Columns that do not sum to 1, as after dropping rows, are
// rescaled with a warning.
Topics topics_read(const char *path);

// `digits` is the number of significant digits: as many as the estimate deserves.
void topics_write(const Topics *topics, int digits, Output *output);

// Writes them too, and leaves them just as a reader of the table would find them.
void topics_write_and_keep(Topics *topics, int digits, Output *output);

void topics_free(Topics *topics);

#endif
