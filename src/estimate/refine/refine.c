#include "estimate/refine/refine.h"

#include "base/error.h"
#include "base/threads.h"
#include "estimate/refine/starts.h"
#include "estimate/refine/variance_reduction.h"
#include "numeric/matrix.h"

RefinePlan default_refine_plan(void) {
    return (RefinePlan){
        .most_passes = USUAL_MOST_PASSES, .starts = USUAL_STARTS, .tolerance = USUAL_TOLERANCE};
}

// Returns how many of the corpus's words the table has.
static size_t count_matches(const Topics *table, const Names *words, const WordRows *rows) {
    size_t matched = 0, active = 0;
    for (size_t j = 0; j < table->words.count; j++) {
        uint32_t word = names_find_from(words, &table->words, j);
        matched += word != NO_NAME && rows->rows[word] < rows->count;
        active += word != NO_NAME && rows->rows[word] < rows->active;
    }
    if (!active)
        fail("the topics and the counts have %s in common; were they made from the same text, with "
             "the same flags?",
             matched ? "almost no word" : "no word");
    return matched;
}

// The table's topics on the sample's words, mixed with the corpus so that no probability is zero.
static Estimate start_from(const Topics *table, const Names *words, const Sample *sample,
                           const Priors *priors) {
    Estimate estimate = {matrix_new(priors->K, sample->words), .priors = *priors};
#pragma omp parallel for num_threads(thread_count())
    for (size_t row = 0; row < sample->words; row++) {
        uint32_t known = names_find_from(&table->words, words, sample->rows->words[row]);
        for (size_t k = 0; k < priors->K; k++) {
            double own = known == NO_NAME ? 0 : matrix_row(&table->probabilities, known)[k];
            matrix_row(&estimate.topics, k)[row] =
                (1 - CORPUS_SHARE_OF_START) * own +
                CORPUS_SHARE_OF_START * sample->rows->frequencies[row];
        }
    }
    for (size_t k = 0; k < priors->K; k++)
        vector_normalise(matrix_row(&estimate.topics, k), sample->words);
    return estimate;
}

static Topics final_topics(Em *em, const Names *words) {
    TopicTable *table = &em->topics;
    size_t K = table->K;
    topic_table_drop_momentum(table);
    em_take_last_pass(em);
    topic_table_round_to_prior(table, em->step.priors.shape);
    Topics topics = {.names = default_topic_names(K),
                     .probabilities = matrix_new(table->words, K),
                     .shares = allocate(K, sizeof(double))};
    for (size_t row = 0; row < table->words; row++)
        names_add_from(&topics.words, words, em->sample->rows->words[row]);
#pragma omp parallel for num_threads(thread_count())
    for (size_t row = 0; row < table->words; row++) {
        for (size_t k = 0; k < K; k++)
            matrix_row(&topics.probabilities, row)[k] =
                table->estimate[row * table->width + k] / table->sums[k];
    }
    vector_copy(topics.shares, em->topic_tokens, K);
    vector_normalise(topics.shares, K);
    return topics;
}

static DocumentRule rule_of(const Priors *priors) {
    DocumentRule rule = {allocate(priors->K, sizeof(double)), priors->left_out,
                         priors->response_share, priors->concentration};
    vector_copy(rule.pseudo_counts, priors->pseudo_counts, priors->K);
    return rule;
}

// Beside the tables there are the words' names, and the topics as they are handed back.
static void plan_whole(Corpus *corpus, size_t K, bool with_weights) {
    size_t p = corpus_word_count(corpus);
    em_plan_memory(corpus, K, p, p * (REFINE_BYTES_A_WORD + K * sizeof(double)), with_weights);
}

static size_t start_count(const RefinePlan *plan, size_t K, size_t tables) {
    size_t wanted = plan->starts ? plan->starts : AUTOMATIC_STARTS;
    return K > 1 ? larger(wanted, tables) : tables;
}

// Carries the topics over to the sample that `choose` gives.
static Em *change_sample(Em *em, Sample *sample, const Sample *whole,
                         Sample (*choose)(Sample *, const Sample *, size_t), size_t weight_steps) {
    Estimate estimate = em_estimate(em);
    PassLog *passes = em->passes;
    size_t K = estimate.topics.rows;
    em_free(em);
    *sample = choose(sample, whole, K);
    if (sample->is_whole)
        plan_whole(sample->corpus, K, true);
    else
        em_plan_memory(sample->corpus, K, table_rows(sample), 0, true);
    em = em_new(sample, &estimate, passes, weight_steps);
    // The words' prior matters most to the rare words, so it is learnt again when they join.
    if (estimate.topics.columns < sample->words) {
        em_learn_concentration(em);
        em_learn_priors(em, LATER_PRIOR_ROUNDS);
    }
    matrix_free(&estimate.topics);
    return em;
}

// Goes through ever larger samples, and frees them. Returns whether EM converged on the last.
static bool converge_on_each_sample(Em **em, Sample *sample, const Sample *whole) {
    size_t frequent_words = sample->words;
    bool converged = em_converge(*em, false);
    // What rough topics fail to explain passes for repeats. So the concentration rises as they
    // improve, and they improve as it rises.
    for (size_t round = 0; round < MOST_CONCENTRATION_ROUNDS && em_learn_concentration(*em);
         round++) {
        em_learn_priors(*em, LATER_PRIOR_ROUNDS);
        converged = em_converge(*em, false);
    }
    for (bool is_first = true; !sample->is_whole; is_first = false) {
        if (!is_first && is_last_sample(sample) && suits_variance_reduction(*em, frequent_words)) {
            *em = change_sample(*em, sample, whole, other_sample, 0);
            if (finish_by_variance_reduction(*em, whole)) {
                corpus_free(sample->corpus);
                return true;
            }
        }
        bool is_near = sample->share < 1;
        *em = change_sample(*em, sample, whole, larger_sample, LATER_WEIGHT_STEPS);
        converged = em_converge(*em, is_near);
    }
    return converged;
}

Refinement refine_topics(Corpus *corpus, const Names *words, Topics *tables, size_t count,
                         const RefinePlan *plan) {
    size_t K = tables->probabilities.columns;
    plan_whole(corpus, K, false);
    WordRows rows = word_rows_new(corpus, words);
    size_t matched = count_matches(tables, words, &rows);
    Refinement done = {.starts = start_count(plan, K, count),
                       .new_words = rows.count - matched,
                       .lost_words = tables->words.count - matched};
    Sample whole = whole_corpus(corpus, &rows),
           sample = first_sample(&whole, most_topics_in_search(K, count, done.starts));
    done.left_out = plan->leave_out == LEAVE_OUT_AUTO ? left_out_share(whole.size)
                                                      : plan->leave_out == LEAVE_OUT_YES;
    Estimate *starts = allocate(count, sizeof *starts);
    for (size_t i = 0; i < count; i++) {
        Priors priors = first_priors(tables[i].probabilities.columns, plan->pseudo_count,
                                     plan->shape, done.left_out, whole.size);
        // Likelihoods can be compared only under one prior for the words.
        priors.shape = i ? starts->priors.shape : priors.shape;
        priors.concentration = plan->concentration;
        priors.learns_concentration = plan->concentration == LEARNT_CONCENTRATION;
        count_matches(&tables[i], words, &rows);
        starts[i] = start_from(&tables[i], words, &sample, &priors);
        topics_free(&tables[i]);
    }

    PassLog passes = {plan, .cap = plan->most_passes};
    Em *em = choose_start(&sample, starts, count, done.starts, &passes, &done.winner);
    em_learn_concentration(em);
    em_learn_priors(em, FIRST_PRIOR_ROUNDS);
    done.hit_cap = !converge_on_each_sample(&em, &sample, &whole);
    done.last = passes.last;
    done.topics = final_topics(em, words);
    if (plan->leave_out != LEAVE_OUT_NO || plan->concentration != 0)
        done.topics.rule = rule_of(&em->step.priors);
    em_free(em);
    word_rows_free(&rows);
    free(starts);
    return done;
}
