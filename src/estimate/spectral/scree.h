// Estimates the number of topics, K, from the eigenvalues of G. Each topic gives one large
// eigenvalue, and the rest are noise and fall slowly, so a plot of them by size, the scree, bends
// after K. That bend is the knee. Noise alone can show a knee too, so only the eigenvalues count
// that stand above those of the same corpus with its topics shuffled away.
#ifndef TTS_ESTIMATE_SPECTRAL_SCREE_H
#define TTS_ESTIMATE_SPECTRAL_SCREE_H

#include <stdbool.h>

#include "estimate/spectral/gram.h"
#include "model/corpus.h"

enum { USUAL_MOST_TOPICS = 30 };

typedef struct {
    size_t count;
    double *values;

    size_t knee;  // the topics before the knee
    double depth; // of the knee below the chord, from 0 to 1
    double noise; // the second eigenvalue with the tokens shuffled among the documents
    size_t above_noise;

    size_t K;   // the choice: the knee, but no topic that lies in the noise
    bool faint; // the eigenvalues fall so smoothly at K that another K may do as well
} Scree;

// The greatest eigenvalues of an operator: `count`, or all if it has fewer. The caller frees them.
double *leading_eigenvalues(const Operator *matrix, size_t *count);

// Looks at up to `most` + 1 eigenvalues. The caller frees `values`.
Scree estimate_rank(Gram *gram, const GramOptions *options, size_t most, uint64_t seed);

// The cutoffs of the paper's section 2.5, for G's eigenvalues and for D's singular values.
double eigenvalue_cutoff(double constant, double n, double p, double N);
double singular_value_cutoff(double constant, double n, double p, double N);
size_t count_above(const double *values, size_t count, double cutoff);

#endif
