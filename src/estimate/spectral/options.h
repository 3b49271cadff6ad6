// The options that tts-spectral and tts-scree share, and the matrix G that they ask for.
#ifndef TTS_ESTIMATE_SPECTRAL_OPTIONS_H
#define TTS_ESTIMATE_SPECTRAL_OPTIONS_H

#include "base/names.h"
#include "base/options.h"
#include "estimate/spectral/gram.h"

enum { PRECISION_FULL, PRECISION_ROUGH };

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

// Whether they ask for the paper's own G, on whose scale alone its cutoffs mean anything.
static inline bool has_paper_gram(const SpectralOptions *options) {
    return options->gram.scale == 0 && options->gram.document_weights == WEIGHTS_EQUAL;
}

// Warns of the options for the paper's cutoffs where the scree will not have them.
void warn_of_ignored_cutoffs(const Invocation *call, const SpectralOptions *options,
                             bool writes_scree);

// Takes over the corpus, whose words are `words`. `eigenvectors` is how many the caller will ask
// for at most.
Gram open_gram(Corpus *corpus, const Names *words, const SpectralOptions *options,
               size_t eigenvectors);
void close_gram(Gram *gram);

#endif
