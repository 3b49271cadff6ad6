// Improves one draft of the topics on one sample, by passes of EM with Nesterov's momentum
// (Dempster, Laird and Rubin 1977; the momentum restarts as in O'Donoghue and Candès 2015).
//
// Plain EM never lowers the log posterior, so a pass that does was carried too far by the momentum,
// and is taken back. With tokens left out of their own weights there is no such objective; then the
// momentum is kept lower, and every pass stands.
#ifndef TTS_ESTIMATE_REFINE_CLIMBER_H
#define TTS_ESTIMATE_REFINE_CLIMBER_H

#include "estimate/refine/anchor.h"
#include "estimate/refine/draft.h"
#include "estimate/refine/em_pass.h"
#include "estimate/refine/refine_plan.h"
#include "estimate/refine/sample.h"

// What outlasts the climbers of one refinement.
typedef struct {
    const RefinePlan *plan;
    PassReport report;
    size_t most_passes; // the plan's, raised by the passes that do not count against it
} Ledger;

typedef struct {
    const Sample *sample;
    Ledger *ledger;
    TopicTable topics;
    EmPass pass;
    double topic_tokens[MOST_WIDTH];
    double best; // the objective of the last accepted pass, if it had the same priors and tokens
    float run;   // passes accepted in a row
    const Anchor *anchor; // corrects each pass, unless it is NULL
} Climber;

// Sets aside what a climber of K topics needs on `words` rows, and room for the weights if asked.
// Stops with an error if the corpus's budget is too small.
void plan_climbing(Corpus *corpus, size_t K, size_t words, uint64_t more_bytes, bool with_weights);

// Words that the draft lacks start at their frequencies in the corpus. Each document gets up to
// `settling_steps` to find its weights. The sample must have been planned.
Climber *climber_new(const Sample *sample, const Draft *draft, Ledger *ledger,
                     size_t settling_steps);
void climber_free(Climber *climber);
Draft climber_draft(const Climber *climber);

// Takes an E step alone over these documents, which first find their weights afresh. It leaves the
// credit in the table and the tokens in the climber.
void gather_credit(Climber *climber, const Sample *documents, size_t settling_steps);

// Each of these three stops early at the ledger's cap, and before the last stage at half of what
// the cap has left.

// Takes `passes`, learning only the documents' prior.
void explore(Climber *climber, size_t passes);

// Takes up to `rounds` of two passes, each of which ends by revising both priors, until they
// settle.
void learn_priors(Climber *climber, size_t rounds);

// Goes on until the pace slackens, as pace.h has it. A sample is left sooner, since more is to
// come. Topics are near if they have converged on a sample of the documents. Returns whether it got
// so far.
bool climb(Climber *climber, bool is_near);

// The same, for up to so many passes, whatever the cap.
bool climb_for(Climber *climber, bool is_near, size_t passes);

#endif
