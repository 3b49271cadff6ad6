#include "estimate/refine/anchored_climb.h"

#include <math.h>

// The sample's errors add up from pass to pass, so it is not followed for long.
enum { ANCHORING_PASSES = 2, ANCHORED_PASSES = 12 };

// A number that is fitted to noise gains half a unit of log-likelihood on its own sample, and loses
// as much on the rest. So this is about what the whole corpus can still change.
bool is_fit_to_anchor(const Climber *climber, size_t head) {
    const Ledger *ledger = climber->ledger;
    return climber->pass.priors.leaves_out &&
           (double)(climber->topics.K * head) <
               ledger->plan->tolerance * climber->sample->size.tokens &&
           ledger->most_passes - ledger->report.number > ANCHORING_PASSES + 2 * ANCHORED_PASSES;
}

bool climb_anchored(Climber *climber, const Sample *whole, size_t settling_steps) {
    TopicTable *table = &climber->topics;
    PassReport *report = &climber->ledger->report;
    suit_priors(&climber->pass.priors, whole->size);
    gather_credit(climber, climber->sample, settling_steps);
    double on_sample = report->likelihood;
    Anchor anchor = anchor_begin(table);

    // The words that sat out get their only step from this reading.
    topic_table_wake(table);
    gather_credit(climber, whole, settling_steps);
    double on_whole = report->likelihood;
    anchor_complete(&anchor, table, whole->words);
    topic_table_update(table, climber->topic_tokens, climber->pass.priors.shape, 0);
    table->active = whole->words;
    topic_table_settle(table);

    climber->anchor = &anchor;
    climb_for(climber, true, ANCHORED_PASSES);
    climber->anchor = NULL;
    anchor_free(&anchor);
    double gain = report->likelihood - on_sample;
    if (!(fabs(gain) < climber->ledger->plan->tolerance))
        return false;
    table->active = table->words;
    report->likelihood = on_whole;
    return true;
}
