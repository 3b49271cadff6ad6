// Learns refinement's priors from the data.
//
// The documents' pseudo-counts follow Minka's fixed point for a Dirichlet-multinomial ("Estimating
// a Dirichlet distribution", 2000). The words' shape s climbs the likelihood of held-out tokens:
// the tokens that were fitted would always ask for less of it.
//
// Where tokens are left out of their own weights, Minka's rule only sets how the pseudo-counts
// differ between topics. Their size is that of the Dirichlet whose weights vary as much as the
// documents' do, or a customary one where documents are too short to show it.
#ifndef TTS_ESTIMATE_REFINE_PRIORS_H
#define TTS_ESTIMATE_REFINE_PRIORS_H

#include <stdbool.h>

#include "estimate/refine/topic_table.h"
#include "estimate/weights/document_step.h"

typedef struct {
    size_t K;
    double pseudo_counts[MOST_WIDTH], pseudo_total;
    double shape;
    bool learns_pseudo_counts, learns_shape;
    double asymmetry;     // from 0 to 1: how far the pseudo-counts may differ between topics
    double greatest_mean; // of the pseudo-counts that are learnt
    bool leaves_out;      // these two are as in a DocumentModel
    double response_share;
    double whole_share; // the response share of the whole corpus, when this is a sample
} Priors;

// The documents that have a word, the words that take part, and the tokens of those.
typedef struct {
    double documents, words, tokens;
} CorpusSize;

// Whether leaving tokens out of their own weights would make a difference to such a corpus.
bool gains_by_leaving_out(CorpusSize size);

// A pseudo-count or a shape of 0 is to be learnt.
Priors first_priors(size_t K, double pseudo_count, double shape, bool leaves_out, CorpusSize size);

// Sets the limits that depend on the size of the corpus, or of the sample, about to be fitted.
void suit_priors(Priors *priors, CorpusSize size);

// Sums over documents. `presence` is as long as a row of the topics.
enum { EVIDENCE_TOTALS = 7 };
typedef struct {
    double *totals, *presence;
} Evidence;

// `pseudo_counts` and `topic_tokens` are rows; `held` has the document's held-out counts.
void weigh_pseudo_counts(const Priors *priors, const float *pseudo_counts,
                         const float *topic_tokens, const StepResult *step,
                         const Evidence *evidence);
void weigh_shape(const Priors *priors, const TopicTable *topics, const SparseDocument *held,
                 const float *weights, double tokens, const Evidence *evidence);

// Returns the greater of the two priors' changes, as the size of a logarithm. The shape stays as it
// is unless tokens were held out.
double revise_priors(Priors *priors, const Evidence *evidence, bool held_out);

#endif
