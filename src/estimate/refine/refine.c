#include "estimate/refine/refine.h"

#include "base/error.h"
#include "base/threads.h"
#include "estimate/depth.h"
#include "estimate/refine/anchored_climb.h"
#include "estimate/refine/search.h"
#include "numeric/vector.h"

enum { FIRST_ROUNDS = 10, LATER_ROUNDS = 3 };
enum { USUAL_STARTS = 3, SETTLING_STEPS = 30, BYTES_A_WORD = 200 };
static const double CORPUS_SHARE = 0.1;

RefinePlan default_refine_plan(void) {
    return (RefinePlan){.most_passes = 500, .starts = 1, .tolerance = 5e-4};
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

// A table may give a word probability zero, which EM could never leave; so the corpus is mixed in.
static Draft draft_of(const Topics *table, const Names *words, const Sample *sample,
                      const Priors *priors) {
    Draft draft = {matrix_new(priors->K, sample->words), .priors = *priors};
#pragma omp parallel for num_threads(thread_count())
    for (size_t row = 0; row < sample->words; row++) {
        uint32_t known = names_find_from(&table->words, words, sample->rows->words[row]);
        for (size_t k = 0; k < priors->K; k++) {
            double own = known == NO_NAME ? 0 : matrix_row(&table->probabilities, known)[k];
            matrix_row(&draft.topics, k)[row] =
                (1 - CORPUS_SHARE) * own + CORPUS_SHARE * sample->rows->frequencies[row];
        }
    }
    for (size_t k = 0; k < priors->K; k++)
        vector_normalise(matrix_row(&draft.topics, k), sample->words);
    return draft;
}

// A last step without momentum, in which the words that sat out take part.
static void include_every_word(Climber *climber) {
    TopicTable *table = &climber->topics;
    size_t K = table->K;
    topic_table_wake(table);
    climber->pass.momentum = 0;
    PassResult result = run_em_pass(climber->sample->corpus, &climber->pass);
    topic_table_update(table, result.topic_tokens, climber->pass.priors.shape, 0);
    vector_copy(climber->topic_tokens, result.topic_tokens, K);
    free(result.sums);
}

static Topics finish(Climber *climber, const Names *words) {
    TopicTable *table = &climber->topics;
    size_t K = table->K;
    topic_table_settle(table);
    if (table->active < table->words)
        include_every_word(climber);
    topic_table_level_floors(table, climber->pass.priors.shape);
    Topics topics = {.probabilities = matrix_new(table->words, K),
                     .shares = allocate(K, sizeof(double))};
    for (size_t row = 0; row < table->words; row++)
        names_add_from(&topics.words, words, climber->sample->rows->words[row]);
#pragma omp parallel for num_threads(thread_count())
    for (size_t row = 0; row < table->words; row++) {
        for (size_t k = 0; k < K; k++)
            matrix_row(&topics.probabilities, row)[k] =
                table->estimate[row * table->width + k] / table->sums[k];
    }
    vector_copy(topics.shares, climber->topic_tokens, K);
    vector_normalise(topics.shares, K);
    return topics;
}

static DocumentRule rule_of(const Priors *priors) {
    DocumentRule rule = {allocate(priors->K, sizeof(double)), priors->leaves_out,
                         priors->response_share};
    vector_copy(rule.pseudo_counts, priors->pseudo_counts, priors->K);
    return rule;
}

// Beside the tables there are the words' names, and the topics as they are handed back.
static void plan_whole(Corpus *corpus, size_t K, bool with_weights) {
    size_t p = corpus_word_count(corpus);
    plan_climbing(corpus, K, p, p * (BYTES_A_WORD + K * sizeof(double)), with_weights);
}

// With deep counts a few documents decide which optimum is the likeliest, so that a search gives
// other topics on each sample of documents.
static size_t start_count(const RefinePlan *plan, const WordRows *rows, size_t K, size_t tables) {
    size_t asked = plan->starts                          ? plan->starts
                   : is_deep(rows->cells / rows->tokens) ? 1
                                                         : USUAL_STARTS;
    return K > 1 ? larger(asked, tables) : tables;
}

// Carries the topics over to the sample that `choose` gives.
static Climber *move_on(Climber *climber, Sample *sample, const Sample *whole,
                        Sample (*choose)(Sample *, const Sample *, size_t), size_t settling_steps) {
    Draft draft = climber_draft(climber);
    Ledger *ledger = climber->ledger;
    size_t K = draft.topics.rows;
    climber_free(climber);
    *sample = choose(sample, whole, K);
    if (sample->is_whole)
        plan_whole(sample->corpus, K, true);
    else
        plan_climbing(sample->corpus, K, table_rows(sample), 0, true);
    climber = climber_new(sample, &draft, ledger, settling_steps);
    // The words' prior matters most to the rare words, so it is learnt again when they join.
    if (draft.topics.columns < sample->words)
        learn_priors(climber, LATER_ROUNDS);
    matrix_free(&draft.topics);
    return climber;
}

// Goes through ever larger samples, and frees them. Returns whether the last climb converged.
static bool climb_to_the_end(Climber **climber, Sample *sample, const Sample *whole) {
    size_t head = sample->words;
    bool converged = climb(*climber, false);
    for (bool is_first = true; !sample->is_whole; is_first = false) {
        if (!is_first && is_last_sample(sample) && is_fit_to_anchor(*climber, head)) {
            *climber = move_on(*climber, sample, whole, other_sample, 0);
            if (climb_anchored(*climber, whole, SETTLING_STEPS)) {
                corpus_free(sample->corpus);
                return true;
            }
        }
        bool is_near = sample->share < 1;
        *climber = move_on(*climber, sample, whole, larger_sample, SETTLING_STEPS);
        converged = climb(*climber, is_near);
    }
    return converged;
}

Refinement refine_topics(Corpus *corpus, const Names *words, Topics *tables, size_t count,
                         const RefinePlan *plan) {
    size_t K = tables->probabilities.columns;
    plan_whole(corpus, K, false);
    WordRows rows = word_rows_new(corpus, words);
    size_t matched = count_matches(tables, words, &rows);
    Refinement done = {.starts = start_count(plan, &rows, K, count),
                       .new_words = rows.count - matched,
                       .lost_words = tables->words.count - matched};
    Sample whole = whole_corpus(corpus, &rows),
           sample = first_sample(&whole, widest_search(K, count, done.starts));
    done.left_out = plan->leave_out == LEAVE_OUT_AUTO ? gains_by_leaving_out(whole.size)
                                                      : plan->leave_out == LEAVE_OUT_YES;
    Draft *drafts = allocate(count, sizeof *drafts);
    for (size_t i = 0; i < count; i++) {
        Priors priors = first_priors(tables[i].probabilities.columns, plan->pseudo_count,
                                     plan->shape, done.left_out, whole.size);
        // Likelihoods can be compared only under one prior for the words.
        priors.shape = i ? drafts->priors.shape : priors.shape;
        count_matches(&tables[i], words, &rows);
        drafts[i] = draft_of(&tables[i], words, &sample, &priors);
        topics_free(&tables[i]);
    }

    Ledger ledger = {plan, .most_passes = plan->most_passes};
    Climber *climber = search_starts(&sample, drafts, count, done.starts, &ledger, &done.winner);
    learn_priors(climber, FIRST_ROUNDS);
    done.hit_cap = !climb_to_the_end(&climber, &sample, &whole);
    done.last = ledger.report;
    done.topics = finish(climber, words);
    if (plan->leave_out != LEAVE_OUT_NO)
        done.topics.rule = rule_of(&climber->pass.priors);
    climber_free(climber);
    word_rows_free(&rows);
    free(drafts);
    return done;
}
