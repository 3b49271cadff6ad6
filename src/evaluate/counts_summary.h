// The sizes of a set of counts, as tts-cat --summary shows them.
#ifndef TTS_EVALUATE_COUNTS_SUMMARY_H
#define TTS_EVALUATE_COUNTS_SUMMARY_H

#include "stream/counts_reader.h"
#include "stream/vocabulary.h"

// {0} is empty. Lengths are those before any thresholding.
typedef struct {
    Tallies tallies;
    uint64_t n, length, shortest, longest;
} CountsSummary;

void counts_summary_add(CountsSummary *summary, const Documents *block, size_t word_count);
void counts_summary_write(const CountsSummary *summary, const CountsReader *reader, Output *output);

#endif
