// Learns refinement's priors from the data.
//
// The documents' pseudo-counts follow Minka's fixed point for a Dirichlet-multinomial ("Estimating
// a Dirichlet distribution", 2000). The words' shape s climbs the likelihood of held-out tokens:
// the tokens that were fitted would always ask for less of it.
#ifndef TTS_ESTIMATE_REFINE_PRIORS_H
#define TTS_ESTIMATE_REFINE_PRIORS_H

#include <stdbool.h>

#include "estimate/refine/topic_table.h"

typedef struct {
    size_t K;
    double pseudo_counts[MOST_WIDTH], pseudo_total;
    double shape;
    bool learns_pseudo_counts, learns_shape;
    double asymmetry;     // from 0 to 1: how far the pseudo-counts may differ between topics
    double greatest_mean; // of the pseudo-counts that are learnt
} Priors;

// A pseudo-count or a shape of 0 is to be learnt. The rest describe the corpus.
Priors first_priors(size_t K, double pseudo_count, double shape, double documents, double words,
                    double tokens);

// Sums over documents. `presence` is as long as a row of the topics.
enum { EVIDENCE_TOTALS = 4 };
typedef struct {
    double *totals, *presence;
} Evidence;

// `pseudo_counts` and `topic_tokens` are rows; `held` has the document's held-out counts.
void weigh_pseudo_counts(const Priors *priors, const float *pseudo_counts,
                         const float *topic_tokens, const Evidence *evidence);
void weigh_shape(const Priors *priors, const TopicTable *topics, const SparseDocument *held,
                 const float *weights, double tokens, const Evidence *evidence);

// Returns the greater of the two priors' changes, as the size of a logarithm.
double revise_priors(Priors *priors, const Evidence *evidence);

#endif
