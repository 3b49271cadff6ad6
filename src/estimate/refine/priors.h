// Refinement's two priors, and how they are learnt from the data.
//
// The documents' prior adds a pseudo-count to each topic of a document. These follow Minka's fixed
// point for a Dirichlet-multinomial ("Estimating a Dirichlet distribution", 2000). The words' prior
// adds its shape s to each word of a topic. That is chosen by the likelihood of held-out tokens,
// since the tokens that were fitted would always ask for less of it.
//
// Where tokens are left out of their own weights, Minka's rule only sets how the pseudo-counts
// differ between topics. Their size is that of the Dirichlet whose weights vary as much as the
// documents' do, or a customary one where documents are too short to show it.
#ifndef TTS_ESTIMATE_REFINE_PRIORS_H
#define TTS_ESTIMATE_REFINE_PRIORS_H

#include <stdbool.h>

#include "estimate/refine/m_step.h"
#include "estimate/tuning.h"
#include "estimate/weights/document_em.h"

typedef struct {
    size_t K;
    double pseudo_counts[MOST_WIDTH], pseudo_total;
    double shape;
    bool learns_pseudo_counts, learns_shape;
    double asymmetry;     // from 0 to 1: how far the pseudo-counts may differ between topics
    double greatest_mean; // of the pseudo-counts that are learnt
    double left_out;      // these two are as in a DocumentModel
    double response_share;
    double whole_share; // the response share of the whole corpus, when this is a sample

    double concentration; // α of the likelihood, or 0 for the multinomial; see concentration.h
    bool learns_concentration;
    double least_shape, most_shape;
} Priors;

// A pseudo-count or a shape of 0 is to be learnt.
Priors first_priors(size_t K, double pseudo_count, double shape, double left_out, CorpusSize size);

// Sets the limits that depend on the size of the corpus, or of the sample, about to be fitted.
void limit_priors(Priors *priors, CorpusSize size);

// The sums over documents from which the priors are revised. `presence` is as long as a row of the
// topics.
enum { PRIOR_TOTALS = 7 };
typedef struct {
    double *totals, *presence;
} PriorStatistics;

// Each adds one document. `pseudo_counts` and `topic_tokens` are rows; `held` has the document's
// held-out counts, and `tokens` are those of the corpus.
void add_pseudo_count_statistics(const Priors *priors, const float *pseudo_counts,
                                 const float *topic_tokens, const StepResult *step,
                                 const PriorStatistics *statistics);
void add_shape_statistics(const Priors *priors, const TopicTable *topics,
                          const SparseDocument *held, const float *weights, double tokens,
                          const PriorStatistics *statistics);

// Returns the greater of the two priors' changes, as the size of a logarithm. The shape stays as it
// is unless tokens were held out. The pseudo-counts go only `pace` of the way, from 0 to 1.
double revise_priors(Priors *priors, const PriorStatistics *statistics, bool held_out, double pace);

#endif
