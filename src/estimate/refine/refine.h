// Refines topics by EM on the pLSI likelihood with priors, over the whole vocabulary.
//
// It first learns the priors, with some tokens held out; then fixes them and climbs the log
// posterior, which never falls from there on. Both use Nesterov's momentum, and take a pass back
// if it lowered the objective. It stops when ten passes have gained less than `tolerance` times
// what the topics have gained over a single one.
#ifndef TTS_ESTIMATE_REFINE_REFINE_H
#define TTS_ESTIMATE_REFINE_REFINE_H

#include "corpus/corpus.h"
#include "stream/topics.h"

// What a pass found. The objective and the likelihood are for each token.
typedef struct {
    size_t number;
    bool learning, accepted;
    double objective, likelihood, pseudo_count, shape;
} PassReport;

typedef struct {
    size_t most_passes;
    double tolerance;
    double pseudo_count, shape;                               // 0 to learn them
    void (*on_pass)(void *context, const PassReport *report); // or NULL
    void *context;
} RefinePlan;

typedef struct {
    Topics topics; // over the words that occur, the frequent first; topic k comes from topic k
    PassReport last;
    bool hit_cap;
    size_t new_words, lost_words; // in the counts and not the start; the other way round
} Refinement;

RefinePlan default_refine_plan(void);

// `words` names the corpus's words. Frees `start`, so that its memory serves again.
Refinement refine_topics(Corpus *corpus, const Names *words, Topics *start, const RefinePlan *plan);

#endif
