// Refines topics by EM on the likelihood of a mixture of topics (Hofmann's pLSI) with priors on the
// topics and on the documents' weights, over the whole vocabulary.
//
// It chooses a start, learns the priors and does most of its climbing on a sample. Then it climbs
// on ever larger samples, and last on the whole corpus, or as anchored_climb.h has it. pace.h has
// the stopping rule.
#ifndef TTS_ESTIMATE_REFINE_REFINE_H
#define TTS_ESTIMATE_REFINE_REFINE_H

#include "estimate/refine/refine_plan.h"
#include "model/corpus.h"
#include "model/topics.h"

typedef struct {
    Topics topics; // over the words that occur, the frequent first
    PassReport last;
    size_t starts, winner; // how many were tried, and the one that was kept, from 0
    bool hit_cap, left_out;
    size_t new_words, lost_words; // in the counts and not the first table; the other way round
} Refinement;

RefinePlan default_refine_plan(void);

// `words` names the corpus's words. Frees the `count` tables, so that their memory serves again.
// The first sets the number of topics, and any that has more is merged down to it.
Refinement refine_topics(Corpus *corpus, const Names *words, Topics *tables, size_t count,
                         const RefinePlan *plan);

#endif
