#include "estimate/refine/search.h"

#include <math.h>

// Weights that are not yet sharp leave the topics freer to move.
enum { SETTLING_STEPS = 4, RACE_PASSES = 12, MERGED_PASSES = 6 };

size_t widest_search(size_t K, size_t tables, size_t starts) {
    // Half as many again; and the kernels take eight topics in the time of one.
    return starts > tables ? smaller(smaller(round_up(K + K / 2, 8), 2 * K), MOST_WIDTH) : K;
}

// Frees the draft's topics.
static Climber *set_out(const Sample *sample, Draft *draft, Ledger *ledger, size_t passes) {
    plan_climbing(sample->corpus, draft->topics.rows, sample->words, 0, true);
    Climber *climber = climber_new(sample, draft, ledger, SETTLING_STEPS);
    matrix_free(&draft->topics);
    explore(climber, passes);
    return climber;
}

// A draft of more than K topics is fitted as it is for a while, and then merged down.
static Climber *try_start(const Sample *sample, Draft *draft, size_t K, Ledger *ledger) {
    Climber *climber = set_out(sample, draft, ledger, RACE_PASSES);
    if (climber->topics.K == K)
        return climber;
    Draft merged = climber_draft(climber);
    Matrix mixing = mixing_in_documents(sample->corpus, &climber->pass);
    climber_free(climber);
    merge_topics(&merged, &mixing, K);
    return set_out(sample, &merged, ledger, MERGED_PASSES);
}

Climber *search_starts(const Sample *sample, Draft *drafts, size_t count, size_t starts,
                       Ledger *ledger, size_t *winner) {
    size_t K = drafts->topics.rows;
    Draft leader = {.likelihood = -HUGE_VAL};
    Climber *climber = NULL;
    for (size_t start = 0, spent = 0; start < starts; start++) {
        if (climber)
            climber_free(climber);
        // Every start has the whole cap to draw on, and only the first is charged.
        ledger->most_passes = ledger->plan->most_passes + ledger->report.number;
        Draft draft =
            start < count ? drafts[start] : split_topics(&leader, widest_search(K, 0, 1), start);
        climber = try_start(sample, &draft, K, ledger);
        spent = start ? spent : ledger->report.number;
        ledger->most_passes = ledger->plan->most_passes + ledger->report.number - spent;
        if (start && ledger->report.likelihood <= leader.likelihood)
            continue;
        matrix_free(&leader.topics);
        leader = climber_draft(climber);
        *winner = start;
    }
    if (*winner + 1 < starts) {
        climber_free(climber);
        return set_out(sample, &leader, ledger, 0);
    }
    matrix_free(&leader.topics);
    return climber;
}
