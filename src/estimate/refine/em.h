// Runs EM on one sample, pass after pass, with Nesterov's momentum (Dempster, Laird and Rubin 1977;
// the momentum restarts as in O'Donoghue and Candès 2015).
//
// Plain EM never lowers the log posterior, so a pass that does was carried too far by the momentum,
// and is taken back. With tokens left out of their own weights there is no such objective; then the
// momentum is kept lower, and every pass stands. Where they are left out in part, so is each rule.
#ifndef TTS_ESTIMATE_REFINE_EM_H
#define TTS_ESTIMATE_REFINE_EM_H

#include "estimate/refine/concentration.h"
#include "estimate/refine/e_step.h"
#include "estimate/refine/plan.h"
#include "estimate/refine/sample.h"
#include "estimate/tuning.h"
#include "numeric/matrix.h"

// Says when EM has converged, from the objective after each pass.
//
// It has converged when ten passes, at the present rate, would gain less than the tolerance times
// what the topics have gained over a single one. Topics that the data does not have never get so
// far: they go on gaining a little at a steady rate, by fitting noise. So EM may also stop once it
// no longer slows down, if ten passes gain less than noise could give and less than the tolerance
// itself.

// Gains are in log-likelihood a token. Set the first four fields, and leave the rest zero.
typedef struct {
    size_t window; // the passes over which the rate is taken, up to TOLERANCE_PASSES
    double tolerance;
    double lenience; // a factor on it, except in the test for fitting noise
    double noise;    // what fitting noise could gain; 0 never to stop for that
    size_t passes;
    double recent[TOLERANCE_PASSES + 1]; // the objectives, the latest first
} Convergence;

// Takes note of a pass, after which the topics have `gain` over a single one.
bool has_converged(Convergence *convergence, double objective, double gain);

// The topics and the priors, as one run of EM hands them to the next.
typedef struct {
    Matrix topics;             // a row for each topic, summing to 1 over the first rows of words
    double tokens[MOST_WIDTH]; // of each topic
    Priors priors;
    double likelihood; // for each token, in the last pass
} Estimate;

// The passes of all the runs of one refinement.
typedef struct {
    const RefinePlan *plan;
    PassReport last;
    size_t cap; // the plan's, raised by the passes that do not count against it
} PassLog;

static inline size_t passes_left(const PassLog *passes) {
    return passes->cap - passes->last.number;
}

// Changes the table's gradient and each topic's tokens, between an E step and its M step.
typedef struct {
    void (*apply)(const void *context, TopicTable *table, double *topic_tokens); // or NULL
    const void *context;
} Correction;

// One run of EM.
typedef struct {
    const Sample *sample;
    PassLog *passes;
    TopicTable topics;
    EStep step;
    double topic_tokens[MOST_WIDTH]; // from the last E step
    double best;  // the objective of the last accepted pass, if it had the same priors and tokens
    float streak; // passes accepted in a row
    Correction correction;
    SingleTopic single; // on the same sample, at the same concentration
} Em;

// Sets aside what a run with K topics needs on `words` rows, and room for the weights if asked.
// Stops with an error if the corpus's budget is too small.
void em_plan_memory(Corpus *corpus, size_t K, size_t words, uint64_t more_bytes, bool with_weights);

// Words that the start lacks begin at their frequencies in the corpus. Each document gets up to
// `weight_steps` to find its weights. The sample's memory must have been planned.
Em *em_new(const Sample *sample, const Estimate *start, PassLog *passes, size_t weight_steps);
void em_free(Em *em);

// The caller frees its topics.
Estimate em_estimate(const Em *em);

// The two halves of a pass, with no momentum. The E step may be over other documents than the run's
// own, which first find their weights afresh.
void em_take_e_step(Em *em, const Sample *documents, size_t weight_steps);
void em_take_m_step(Em *em);

// Sets the concentration from the documents, if it is to be learnt. Returns whether it rose by
// much.
bool em_learn_concentration(Em *em);

// A last pass, in which every word is active. Topics that were fitted to fresh draws are too pure,
// so it also takes them part of the way to the true counts. It is not counted or reported.
void em_take_last_pass(Em *em);

// Each of the next three stops early at the cap on passes, and before the last stage it leaves some
// of them for later.

// Takes `count` passes, learning only the documents' prior.
void em_take_passes(Em *em, size_t count);

// Takes up to `rounds` of passes, each of which ends by revising both priors, until they are
// steady.
void em_learn_priors(Em *em, size_t rounds);

// Goes on until the objective has converged, and returns whether it got so far. Topics are near if
// they have converged on a sample of the documents.
bool em_converge(Em *em, bool is_near);

// The same, for up to `count` passes, whatever the cap.
bool em_converge_within(Em *em, bool is_near, size_t count);

#endif
