// The measures of tts-eval, by name. Each reads its files and writes a table of its figures.
#ifndef TTS_ANALYSE_MEASURES_MEASURES_H
#define TTS_ANALYSE_MEASURES_MEASURES_H

#include "table/metadata_options.h"

typedef struct {
    bool by_topic; // add a row for each topic

    // To fit halves of the documents: a shell command, or else tts-fit with these two.
    const char *fit;
    size_t K; // 0 if it is not given
    bool paper;
    size_t splits; // how many times the documents are halved at random
    size_t seed;

    const char *train; // the counts that were fitted, or NULL
    const char *by;    // the column of the labels, or NULL
    MetadataOptions meta_options;
    size_t words;   // of each topic, for the coherence
    double epsilon; // what UMass adds to each count of documents
} MeasureOptions;

// The call's first operand names the measure, and the others are its files or run folders.
void evaluate_fit(const Invocation *call, const MeasureOptions *options);

#endif
