// What tts-spectral and tts-scree share: their options, and getting from counts to G.
#ifndef TTS_CMD_SPECTRAL_OPTIONS_H
#define TTS_CMD_SPECTRAL_OPTIONS_H

#include "base/options.h"
#include "estimate/spectral/rank.h"
#include "stream/counts_reader.h"

typedef struct {
    GramOptions gram;
    size_t most_topics, seed;
    uint64_t memory;
    int precision;
    double eigenvalue_constant, singular_constant;
    Option table[9];
} SpectralOptions;

// Sets the defaults, and returns a table to splice in as a group.
const Option *spectral_option_table(SpectralOptions *options);

// Reads the counts to their end. `eigenvectors` is how many the caller will ask for at most.
Gram load_gram(CountsReader *reader, const SpectralOptions *options, size_t eigenvectors);
void unload_gram(Gram *gram);

void warn_if_faint(const Scree *scree);

#endif
