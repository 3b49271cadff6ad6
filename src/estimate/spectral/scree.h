// Estimates the number of topics, K, from the eigenvalues of G. Each topic gives one large
// eigenvalue, and the rest are noise and fall slowly, so a plot of them by size, the scree, bends
// after K. That bend is the knee. Noise alone can show a knee too, so only the eigenvalues count
// that stand above those of the same corpus with its topics shuffled away.
//
// The paper's own two estimates (section 2.5) count the eigenvalues of G, or the singular values of
// D, that lie above a cutoff.
#ifndef TTS_ESTIMATE_SPECTRAL_SCREE_H
#define TTS_ESTIMATE_SPECTRAL_SCREE_H

#include "estimate/spectral/options.h"

typedef struct {
    double cutoff;
    size_t K;
} CutoffEstimate;

typedef struct {
    size_t count;
    double *values;

    size_t knee;  // the topics before the knee
    double noise; // the second eigenvalue with the tokens shuffled among the documents
    size_t above_noise;

    size_t K;   // the choice: the knee, but no topic that lies in the noise
    bool faint; // the eigenvalues fall so smoothly at K that another K may do as well

    double *singular_values; // NULL unless the paper's estimates were added
    CutoffEstimate by_eigenvalues, by_singular_values;
} Scree;

// Looks at one eigenvalue more than the most topics that the options allow.
Scree find_scree(Gram *gram, const SpectralOptions *options);
void scree_free(Scree *scree);

void warn_if_faint(const Scree *scree);

// Warns if few of the K leading eigenvalues, `values`, stand above the noise. Its level is taken
// from `scree`, or is found here if that is {0}.
void warn_if_past_noise(Gram *gram, const SpectralOptions *options, const Scree *scree,
                        const double *values, size_t K);

// Adds them if G is the paper's own, since the cutoffs mean nothing on another scale. `words` is p
// before thresholding, or 0 if that is not known.
void add_paper_estimates(Scree *scree, Gram *gram, const SpectralOptions *options, double words);

#endif
