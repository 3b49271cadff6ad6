#include "estimate/refine/refine.h"

#include <math.h>

#include "base/error.h"
#include "base/progress.h"
#include "estimate/refine/em_pass.h"
#include "estimate/refine/word_rows.h"
#include "numeric/vector.h"

enum {
    WARMING_PASSES = 5,
    PASSES_A_ROUND = 5,
    LEAST_ROUNDS = 4,
    MOST_ROUNDS = 10,
    WINDOW = 10,
    BYTES_A_WORD = 200
};
static const double CORPUS_SHARE = 0.1, MOST_MOMENTUM = 0.9, SETTLED_PRIORS = 0.05;

RefinePlan default_refine_plan(void) {
    return (RefinePlan){.most_passes = 500, .tolerance = 5e-4};
}

typedef struct {
    Corpus *corpus;
    const RefinePlan *plan;
    WordRows rows;
    TopicTable topics;
    EmPass pass;
    PassReport report;
    double best; // the objective of the last accepted pass, if it had the same priors and tokens
    double run;  // passes accepted in a row
} Refiner;

// The start may give a word probability zero, which EM could never leave; so the corpus is mixed
// in.
static size_t load_start(Refiner *refiner, const Names *words, const Topics *start) {
    TopicTable *topics = &refiner->topics;
    size_t matched = 0, active_matched = 0;
    for (size_t row = 0; row < topics->words; row++) {
        uint32_t known = names_find_from(&start->words, words, refiner->rows.words[row]);
        matched += known != NO_NAME;
        active_matched += known != NO_NAME && row < topics->active;
        for (size_t k = 0; k < topics->K && row < topics->active; k++) {
            double own = known == NO_NAME ? 0 : matrix_row(&start->probabilities, known)[k];
            topics->estimate[row * topics->width + k] =
                (float)((1 - CORPUS_SHARE) * own + CORPUS_SHARE * topics->frequencies[row]);
        }
    }
    if (!active_matched)
        fail("the topics and the counts have %s in common; were they made from the same text, with "
             "the same flags?",
             matched ? "almost no word" : "no word");
    topic_table_settle(topics);
    return matched;
}

// Takes an E step, and unless it shows that the objective fell, an M step. Returns how far the
// priors moved.
static double take_pass(Refiner *refiner) {
    EmPass *pass = &refiner->pass;
    PassReport *report = &refiner->report;
    PassResult result = run_em_pass(refiner->corpus, pass);
    double tokens = vector_sum(result.topic_tokens, pass->kernel.K), moved = 0;
    double objective =
        (result.likelihood + result.log_prior + pass->priors.shape * refiner->topics.log_prior) /
        pass->tokens;
    *report =
        (PassReport){report->number + 1,         report->learning,
                     objective >= refiner->best, objective,
                     result.likelihood / tokens, pass->priors.pseudo_total / (double)pass->kernel.K,
                     pass->priors.shape};
    if (refiner->plan->on_pass)
        refiner->plan->on_pass(refiner->plan->context, report);
    progress_show("passes", (double)report->number, 0);
    if (pass->tests_priors)
        moved = revise_priors(&pass->priors, &result.evidence);
    // Without momentum EM cannot fall but by rounding, and there is nothing to take back.
    pass->rewinds = !report->accepted && pass->momentum > 0;
    refiner->run = report->accepted ? refiner->run + 1 : 0;
    refiner->best = moved > 0 ? -HUGE_VAL : fmax(objective, refiner->best);
    pass->momentum = (float)fmin(MOST_MOMENTUM, refiner->run / (refiner->run + 3));
    if (pass->rewinds)
        topic_table_settle(&refiner->topics);
    else
        topic_table_update(&refiner->topics, result.topic_tokens, pass->priors.shape,
                           pass->momentum);
    free(result.sums);
    return moved;
}

// At most half of the passes allowed go to this.
static void learn_priors(Refiner *refiner) {
    EmPass *pass = &refiner->pass;
    size_t rounds = smaller(MOST_ROUNDS, refiner->plan->most_passes / 2 / PASSES_A_ROUND);
    refiner->report.learning = true;
    for (size_t round = 1;
         round <= rounds && (pass->priors.learns_shape || pass->priors.learns_pseudo_counts);
         round++) {
        double moved = 0;
        for (size_t i = 1; i <= PASSES_A_ROUND; i++) {
            pass->tests_priors = i == PASSES_A_ROUND;
            moved = take_pass(refiner);
        }
        if (moved < SETTLED_PRIORS && round >= LEAST_ROUNDS)
            break;
    }
    pass->tests_priors = pass->holds_out = refiner->report.learning = false;
    refiner->best = -HUGE_VAL;
}

// Returns whether it converged.
static bool climb(Refiner *refiner) {
    double recent[WINDOW];
    for (size_t taken = 0; refiner->report.number < refiner->plan->most_passes; taken++) {
        take_pass(refiner);
        double gain = fabs(refiner->report.likelihood + refiner->rows.entropy);
        if (taken >= WINDOW &&
            refiner->best - recent[taken % WINDOW] < refiner->plan->tolerance * fmax(gain, 1e-3))
            return true;
        recent[taken % WINDOW] = refiner->best;
    }
    return false;
}

// A last plain step, in which the words that sat out are shared by their document's weights.
static Topics finish(Refiner *refiner, const Names *words) {
    TopicTable *table = &refiner->topics;
    size_t K = table->K;
    topic_table_settle(table);
    for (size_t row = table->active; row < table->words; row++)
        for (size_t k = 0; k < K; k++)
            table->trial[row * table->width + k] =
                (float)(table->frequencies[row] * table->sums[k]);
    table->active = table->words;
    refiner->pass.momentum = 0;
    PassResult result = run_em_pass(refiner->corpus, &refiner->pass);
    topic_table_update(table, result.topic_tokens, refiner->pass.priors.shape, 0);

    Topics topics = {.probabilities = matrix_new(table->words, K),
                     .shares = allocate(K, sizeof(double))};
    for (size_t row = 0; row < table->words; row++) {
        names_add_from(&topics.words, words, refiner->rows.words[row]);
        for (size_t k = 0; k < K; k++)
            matrix_row(&topics.probabilities, row)[k] =
                table->estimate[row * table->width + k] / table->sums[k];
    }
    vector_copy(topics.shares, result.topic_tokens, K);
    vector_normalise(topics.shares, K);
    free(result.sums);
    return topics;
}

static void plan_memory(Corpus *corpus, const MixtureKernel *kernel) {
    uint64_t p = corpus_word_count(corpus), table = p * kernel->width * sizeof(float);
    corpus_plan(corpus, p * BYTES_A_WORD + 3 * table + p * kernel->K * sizeof(double),
                table + 2 * p * sizeof(double), em_state_width(kernel));
}

Refinement refine_topics(Corpus *corpus, const Names *words, Topics *start,
                         const RefinePlan *plan) {
    MixtureKernel kernel = mixture_kernel(start->probabilities.columns, cpu_level());
    plan_memory(corpus, &kernel);
    Refiner refiner = {corpus, plan, word_rows_new(corpus, words), .best = -HUGE_VAL};
    const WordRows *rows = &refiner.rows;
    refiner.topics = topic_table_new(&kernel, rows->count, rows->active, rows->frequencies);
    size_t matched = load_start(&refiner, words, start);
    Refinement refinement = {.new_words = rows->count - matched,
                             .lost_words = start->words.count - matched};
    topics_free(start);

    Priors priors = first_priors(kernel.K, plan->pseudo_count, plan->shape, rows->documents,
                                 (double)rows->active, rows->tokens);
    refiner.pass = (EmPass){kernel, &refiner.topics, rows->rows,
                            priors, rows->tokens,    .holds_out = priors.learns_shape};
    for (size_t i = 0; i < WARMING_PASSES; i++)
        free(run_em_pass(corpus, &refiner.pass).sums);
    refiner.pass.fits_topics = true;
    learn_priors(&refiner);
    refinement.hit_cap = !climb(&refiner);
    refinement.last = refiner.report;
    refinement.topics = finish(&refiner, words);
    topic_table_free(&refiner.topics);
    word_rows_free(&refiner.rows);
    return refinement;
}
