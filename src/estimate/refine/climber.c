#include "estimate/refine/climber.h"

#include <math.h>

#include "base/log.h"
#include "base/threads.h"
#include "estimate/refine/pace.h"
#include "numeric/acceleration.h"
#include "numeric/vector.h"

enum {
    SHORT_WINDOW = 2,
    PASSES_A_REVISION = 3,
    PASSES_A_ROUND = 2,
    FLYING_START = 12,
    SAMPLE_LENIENCE = 4
};
static const float MOST_MOMENTUM = 0.95F, MOST_LEFT_OUT_MOMENTUM = 0.8F;
static const double SETTLED_PRIORS = 0.1;

// Tokens held out from this many cells are enough to judge the words' prior by.
static const double TESTED_CELLS = 4e5;

void plan_climbing(Corpus *corpus, size_t K, size_t words, uint64_t more_bytes, bool with_weights) {
    MixtureKernel kernel = mixture_kernel(K, cpu_level());
    uint64_t table = words * kernel.width * sizeof(float);
    corpus_plan(corpus, 3 * table + more_bytes, table + 2 * words * sizeof(double),
                with_weights ? document_state_floats(&kernel) : 0);
}

static void load_draft(TopicTable *table, const Draft *draft, const WordRows *rows) {
    size_t known = draft->topics.columns;
    double share = share_of_rows(rows, known);
#pragma omp parallel for num_threads(thread_count())
    for (size_t row = 0; row < table->active; row++)
        for (size_t k = 0; k < table->K; k++)
            table->estimate[row * table->width + k] =
                row < known ? (float)(share * matrix_row(&draft->topics, k)[row])
                            : table->frequencies[row];
    topic_table_settle(table);
}

Climber *climber_new(const Sample *sample, const Draft *draft, Ledger *ledger,
                     size_t settling_steps) {
    const WordRows *rows = sample->rows;
    MixtureKernel kernel = mixture_kernel(draft->topics.rows, cpu_level());
    Climber *climber = allocate(1, sizeof *climber);
    *climber =
        (Climber){sample,
                  ledger,
                  topic_table_new(&kernel, table_rows(sample), sample->words, rows->frequencies),
                  {kernel, &climber->topics, sample->is_whole ? rows->rows : NULL, draft->priors,
                   rows->tokens, TESTED_CELLS / (sample->share * rows->cells), .momentum = 0},
                  .best = -HUGE_VAL};
    suit_priors(&climber->pass.priors, sample->size);
    vector_copy(climber->topic_tokens, draft->tokens, kernel.K);
    load_draft(&climber->topics, draft, rows);
    settle_documents(sample->corpus, &climber->pass, settling_steps);
    return climber;
}

void climber_free(Climber *climber) {
    topic_table_free(&climber->topics);
    free(climber);
}

Draft climber_draft(const Climber *climber) {
    const TopicTable *table = &climber->topics;
    Draft draft = {matrix_new(table->K, table->active), .priors = climber->pass.priors,
                   .likelihood = climber->ledger->report.likelihood};
#pragma omp parallel for num_threads(thread_count())
    for (size_t row = 0; row < table->active; row++)
        for (size_t k = 0; k < table->K; k++)
            matrix_row(&draft.topics, k)[row] = table->estimate[row * table->width + k];
#pragma omp parallel for num_threads(thread_count())
    for (size_t k = 0; k < table->K; k++)
        vector_normalise(matrix_row(&draft.topics, k), table->active);
    vector_copy(draft.tokens, climber->topic_tokens, table->K);
    return draft;
}

static void report_pass(Climber *climber, const Sample *sample, RefineStage stage,
                        const PassResult *result) {
    const Priors *priors = &climber->pass.priors;
    Ledger *ledger = climber->ledger;
    double log_priors = result->log_prior + priors->shape * climber->topics.log_prior,
           objective =
               (result->likelihood + (priors->leaves_out ? 0 : log_priors)) / sample->size.tokens;
    ledger->report = (PassReport){ledger->report.number + 1,
                                  stage,
                                  objective >= climber->best || priors->leaves_out,
                                  objective,
                                  result->likelihood / vector_sum(result->topic_tokens, priors->K),
                                  priors->pseudo_total / (double)priors->K,
                                  priors->shape};
    if (ledger->plan->on_pass)
        ledger->plan->on_pass(ledger->plan->context, &ledger->report);
    progress_show("passes", (double)ledger->report.number, 0);
}

// Takes an E step, and unless it shows that the objective fell, an M step. If asked it revises the
// priors too, and returns how far they moved.
static double take_pass(Climber *climber, RefineStage stage, bool revises) {
    EmPass *pass = &climber->pass;
    const PassReport *report = &climber->ledger->report;
    pass->tests_priors = revises && (pass->holds_out || pass->priors.learns_pseudo_counts);
    PassResult result = run_em_pass(climber->sample->corpus, pass);
    report_pass(climber, climber->sample, stage, &result);
    double moved =
        pass->tests_priors ? revise_priors(&pass->priors, &result.evidence, pass->holds_out) : 0;
    // Without momentum EM cannot fall but by rounding, and there is nothing to take back.
    pass->rewinds = !report->accepted && pass->momentum > 0;
    climber->run = report->accepted ? climber->run + 1 : 0;
    if (report->accepted)
        climber->best = report->objective;
    if (moved > 0)
        climber->best = -HUGE_VAL;
    pass->momentum = pass->priors.leaves_out
                         ? fminf(MOST_LEFT_OUT_MOMENTUM, momentum_after(climber->run))
                         : fminf(MOST_MOMENTUM, momentum_after(4 * climber->run));
    if (climber->anchor)
        anchor_correct(climber->anchor, &climber->topics, result.topic_tokens);
    if (pass->rewinds)
        topic_table_settle(&climber->topics);
    else
        topic_table_update(&climber->topics, result.topic_tokens, pass->priors.shape,
                           pass->momentum);
    vector_copy(climber->topic_tokens, result.topic_tokens, pass->kernel.K);
    pass->tests_priors = false;
    free(result.sums);
    return moved;
}

void gather_credit(Climber *climber, const Sample *documents, size_t settling_steps) {
    EmPass pass = climber->pass;
    pass.rows = documents->is_whole ? documents->rows->rows : NULL;
    pass.settling_steps = settling_steps;
    climber->pass.momentum = pass.momentum = climber->run = 0;
    PassResult result = run_em_pass(documents->corpus, &pass);
    report_pass(climber, documents, documents->is_whole ? STAGE_CLIMB : STAGE_SEARCH, &result);
    vector_copy(climber->topic_tokens, result.topic_tokens, pass.kernel.K);
    free(result.sums);
}

static size_t passes_left(const Climber *climber) {
    return climber->ledger->most_passes - climber->ledger->report.number;
}

void explore(Climber *climber, size_t passes) {
    passes = smaller(passes, passes_left(climber) / 2);
    for (size_t taken = 1; taken <= passes; taken++)
        take_pass(climber, STAGE_SEARCH, taken % PASSES_A_REVISION == 0);
}

void learn_priors(Climber *climber, size_t rounds) {
    EmPass *pass = &climber->pass;
    if (!pass->priors.learns_shape && !pass->priors.learns_pseudo_counts)
        return;
    pass->holds_out = pass->priors.learns_shape;
    climber->best = -HUGE_VAL;
    rounds = smaller(rounds, passes_left(climber) / 2 / PASSES_A_ROUND);
    for (double moved = HUGE_VAL; rounds > 0 && moved >= SETTLED_PRIORS; rounds--)
        for (size_t taken = 1; taken <= PASSES_A_ROUND; taken++)
            moved = take_pass(climber, STAGE_PRIORS, taken == PASSES_A_ROUND);
    pass->holds_out = false;
    climber->best = -HUGE_VAL;
}

// The last stage has to be sure, and the objective of left-out tokens wavers; so these take their
// pace over many passes, unless the topics are near. Each free number that fits noise gains half a
// unit of log-likelihood. A corpus too small to be sampled is left to creep, which is cheap there.
static Pace pace_of(const Climber *climber, bool is_near) {
    const Sample *sample = climber->sample;
    bool is_hasty = is_near || (!sample->is_whole && !climber->pass.priors.leaves_out);
    double numbers = (double)(climber->topics.K * sample->words);
    return (Pace){is_hasty ? SHORT_WINDOW : PACE_PASSES, climber->ledger->plan->tolerance,
                  sample->is_whole ? 1 : SAMPLE_LENIENCE,
                  .noise = is_near || sample->share < 1 ? numbers / 2 / sample->size.tokens : 0};
}

bool climb_for(Climber *climber, bool is_near, size_t passes) {
    const Sample *sample = climber->sample;
    const PassReport *report = &climber->ledger->report;
    double entropy = entropy_of_rows(sample->rows, sample->words);
    Pace pace = pace_of(climber, is_near);
    // Near the end most steps go the same way, and on a sample it costs little to overshoot.
    if (is_near && !sample->is_whole && climber->pass.priors.leaves_out)
        climber->run += FLYING_START;
    // The width of the topics and the documents' prior settle together, and slowly.
    bool revises = climber->pass.priors.whole_share > 0;
    for (size_t taken = 0; taken < passes; taken++) {
        take_pass(climber, sample->is_whole ? STAGE_CLIMB : STAGE_SEARCH,
                  revises && taken % PASSES_A_REVISION == PASSES_A_REVISION - 1);
        if (pace_has_slackened(&pace, revises ? report->objective : climber->best,
                               report->likelihood + entropy))
            return true;
    }
    return false;
}

bool climb(Climber *climber, bool is_near) {
    return climb_for(climber, is_near, passes_left(climber) / (climber->sample->is_whole ? 1 : 2));
}
