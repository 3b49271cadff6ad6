// Refines topics by EM on the likelihood of a mixture of topics (Hofmann's pLSI), with priors on
// the topics and on the documents' weights, over the whole vocabulary. This is not in the paper,
// whose estimate is the start.
//
// It chooses among starts, learns the priors, and takes most of its passes on a sample. It then
// converges on ever larger samples, and last on the whole corpus. A very large corpus is read only
// once, and corrects the last passes on a sample.
#ifndef TTS_ESTIMATE_REFINE_REFINE_H
#define TTS_ESTIMATE_REFINE_REFINE_H

#include "estimate/refine/plan.h"
#include "model/corpus.h"
#include "model/topics.h"

typedef struct {
    Topics topics; // over the words that occur, the frequent first
    PassReport last;
    size_t starts, winner; // how many were tried, and the one that was kept, from 0
    bool hit_cap;
    double left_out;              // of each token's own share, from 0 to 1
    size_t new_words, lost_words; // in the counts and not the first table; the other way round
} Refinement;

RefinePlan default_refine_plan(void);

// `words` names the corpus's words. Frees the `count` tables, so that their memory serves again.
// The first sets the number of topics, and any that has more is merged down to it.
Refinement refine_topics(Corpus *corpus, const Names *words, Topics *tables, size_t count,
                         const RefinePlan *plan);

#endif
