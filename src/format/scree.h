// The table of eigenvalues that tts-scree writes, and tts-spectral with --scree-out.
#ifndef TTS_FORMAT_SCREE_H
#define TTS_FORMAT_SCREE_H

#include "base/options.h"
#include "estimate/spectral/scree.h"
#include "format/counts.h"
#include "io/output.h"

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

// `reader` is the one that `gram` was loaded from.
void write_scree(Output *output, const Scree *scree, Gram *gram, const SpectralOptions *options,
                 const CountsReader *reader);

#endif
