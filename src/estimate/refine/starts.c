#include "estimate/refine/starts.h"

#include "estimate/refine/split_merge.h"

static size_t topics_after_splitting(size_t K) {
    return smaller(split_topic_count(K), MOST_WIDTH);
}

size_t most_topics_in_search(size_t K, size_t given, size_t starts) {
    return starts > given ? topics_after_splitting(K) : K;
}

// Takes `count` passes from the start, and frees its topics.
static Em *run_from(const Sample *sample, Estimate *start, PassLog *passes, size_t count) {
    em_plan_memory(sample->corpus, start->topics.rows, sample->words, 0, true);
    Em *em = em_new(sample, start, passes, FIRST_WEIGHT_STEPS);
    matrix_free(&start->topics);
    em_take_passes(em, count);
    return em;
}

// A start of more than K topics is fitted as it is for a while, and then merged down.
static Em *try_start(const Sample *sample, Estimate *start, size_t K, PassLog *passes) {
    Em *em = run_from(sample, start, passes, PASSES_A_START);
    if (em->topics.K == K)
        return em;
    Estimate merged = em_estimate(em);
    Matrix mixing = mixing_in_documents(em);
    em_free(em);
    merge_topics(&merged, &mixing, K);
    return run_from(sample, &merged, passes, PASSES_AFTER_MERGING);
}

Em *choose_start(const Sample *sample, Estimate *given, size_t count, size_t starts,
                 PassLog *passes, size_t *winner) {
    size_t K = given->topics.rows;
    Estimate best = {.likelihood = -HUGE_VAL};
    Em *em = NULL;
    for (size_t i = 0, spent = 0; i < starts; i++) {
        if (em)
            em_free(em);
        // Every start has the whole cap to draw on, and only the first counts against it.
        passes->cap = passes->plan->most_passes + passes->last.number;
        Estimate start = i < count ? given[i] : split_topics(&best, topics_after_splitting(K), i);
        em = try_start(sample, &start, K, passes);
        spent = i ? spent : passes->last.number;
        passes->cap = passes->plan->most_passes + passes->last.number - spent;
        if (i && passes->last.likelihood <= best.likelihood)
            continue;
        matrix_free(&best.topics);
        best = em_estimate(em);
        *winner = i;
    }
    if (*winner + 1 < starts) {
        em_free(em);
        return run_from(sample, &best, passes, 0);
    }
    matrix_free(&best.topics);
    return em;
}
