// Fits random halves of the documents, and compares their topics. Halves share no document, so
// what they agree on is no accident of the sample.
#ifndef TTS_ANALYSE_MEASURES_HALVES_H
#define TTS_ANALYSE_MEASURES_HALVES_H

#include "analyse/measures/compare.h"
#include "format/counts.h"

// Deals the documents into two scratch files, which the caller gives to scratch_file_free.
void write_halves(CountsReader *reader, uint64_t seed, char *paths[2]);

// Matches the topics of two halves, whose counts are at `paths`, and scores each pair's stability:
// its likeness, which falls towards 0 if neither topic holds in the other half's documents. Fits of
// noise are often alike, since each topic of both takes one of the commonest words.
Matches match_halves(const Topics topics[2], char *const paths[2]);

typedef struct {
    const char *fit; // a shell command that reads counts and writes topics
    Comparison comparison;
    // Halving h has the parts that `tts-cat --part I/2 --seed S` gives for S = `seed` + h.
    size_t count;
    uint64_t seed;
    // Halves number their topics as they please, so the figures by topic follow those of all the
    // documents. If `whole` is NULL, they are fitted too.
    bool by_topic;
    const Topics *whole;
} HalvingPlan;

typedef struct {
    double *means;    // over the topics, for each halving
    size_t K;         // 0 unless the plan is by topic
    double *by_topic; // the mean over the halvings
} Halvings;

Halvings compare_halves(CountsReader *reader, const HalvingPlan *plan);
void halvings_free(Halvings *halvings);

#endif
