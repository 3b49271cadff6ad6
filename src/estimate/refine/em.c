#include "estimate/refine/em.h"

#include <string.h>

#include "base/log.h"
#include "base/threads.h"
#include "model/topics.h"
#include "numeric/matrix.h"

enum { TWICE_STEADY_PASSES = 2 * STEADY_PASSES };
_Static_assert((int)TWICE_STEADY_PASSES <= (int)TOLERANCE_PASSES, "too few objectives are kept");

static bool is_fitting_noise(const Convergence *convergence) {
    const double *recent = convergence->recent;
    double later = recent[0] - recent[STEADY_PASSES],
           earlier = recent[STEADY_PASSES] - recent[TWICE_STEADY_PASSES],
           slight = fmin(convergence->noise, convergence->tolerance);
    return convergence->passes > TWICE_STEADY_PASSES && earlier > 0 &&
           later > STEADY_SHARE * earlier && later * TOLERANCE_PASSES < slight * STEADY_PASSES;
}

bool has_converged(Convergence *convergence, double objective, double gain) {
    double *recent = convergence->recent;
    size_t window = convergence->window;
    memmove(recent + 1, recent, TOLERANCE_PASSES * sizeof *recent);
    recent[0] = objective;
    double least = convergence->tolerance * convergence->lenience * fmax(fabs(gain), LEAST_GAIN);
    return (++convergence->passes > window &&
            fabs(objective - recent[window]) * TOLERANCE_PASSES < least * (double)window) ||
           is_fitting_noise(convergence);
}

void em_plan_memory(Corpus *corpus, size_t K, size_t words, uint64_t more_bytes,
                    bool with_weights) {
    MixtureKernel kernel = mixture_kernel(K, cpu_level());
    uint64_t table = words * kernel.width * sizeof(float);
    corpus_plan(corpus, 3 * table + more_bytes, table + 2 * words * sizeof(double),
                with_weights ? document_state_floats(&kernel) : 0);
}

static void load_topics(TopicTable *table, const Matrix *topics, const WordRows *rows) {
    size_t known = topics->columns;
    double share = share_of_rows(rows, known);
#pragma omp parallel for num_threads(thread_count())
    for (size_t row = 0; row < table->active; row++)
        for (size_t k = 0; k < table->K; k++)
            table->estimate[row * table->width + k] =
                row < known ? (float)(share * matrix_row(topics, k)[row]) : table->frequencies[row];
    topic_table_drop_momentum(table);
}

// A copy is numbered by rows already.
static const uint32_t *rows_of_words(const Sample *sample) {
    return sample->is_whole ? sample->rows->rows : NULL;
}

static RefineStage stage_of(const Sample *sample) {
    return sample->is_whole ? STAGE_CLIMB : STAGE_SEARCH;
}

static void measure_single_topic(Em *em) {
    const Sample *sample = em->sample;
    double tokens = sample->size.tokens;
    em->single =
        em->step.priors.concentration > 0
            ? fit_single_topic(sample->corpus, &em->step)
            : (SingleTopic){-tokens * entropy_of_rows(sample->rows, sample->words), 0, tokens};
}

// Before there are topics, it is found from the corpus's frequencies.
static double learnt_concentration(const Em *em, bool has_topics) {
    const WordRows *rows = em->sample->rows;
    double length = rows->tokens / rows->documents, rise = has_topics ? FINAL_RISE : SEARCH_RISE;
    if (used_concentration(0, rise, length) >= MOST_CONCENTRATION)
        return 0; // whatever the documents might say
    double likeliest = likeliest_concentration(em->sample->corpus, &em->step, has_topics),
           used = used_concentration(likeliest, rise, length);
    detail("the likeliest concentration is %.4g", likeliest);
    return used < MOST_CONCENTRATION ? used : 0;
}

bool em_learn_concentration(Em *em) {
    Priors *priors = &em->step.priors;
    if (!priors->learns_concentration)
        return false;
    double before = priors->concentration;
    priors->concentration = learnt_concentration(em, true);
    measure_single_topic(em);
    em->best = -HUGE_VAL;
    return before > 0 &&
           (priors->concentration == 0 || priors->concentration > CONCENTRATION_GROWTH * before);
}

Em *em_new(const Sample *sample, const Estimate *start, PassLog *passes, size_t weight_steps) {
    const WordRows *rows = sample->rows;
    MixtureKernel kernel = mixture_kernel(start->topics.rows, cpu_level());
    Em *em = allocate(1, sizeof *em);
    *em = (Em){sample,
               passes,
               topic_table_new(&kernel, table_rows(sample), sample->words, rows->frequencies),
               {kernel, &em->topics, rows_of_words(sample), start->priors, rows->tokens,
                TESTED_CELLS / (sample->share * rows->cells), .momentum = 0},
               .best = -HUGE_VAL};
    limit_priors(&em->step.priors, sample->size);
    vector_copy(em->topic_tokens, start->tokens, kernel.K);
    load_topics(&em->topics, &start->topics, rows);
    if (em->step.priors.concentration == LEARNT_CONCENTRATION)
        em->step.priors.concentration = learnt_concentration(em, false);
    measure_single_topic(em);
    solve_documents(sample->corpus, &em->step, weight_steps);
    return em;
}

void em_free(Em *em) {
    topic_table_free(&em->topics);
    free(em);
}

Estimate em_estimate(const Em *em) {
    const TopicTable *table = &em->topics;
    Estimate estimate = {matrix_new(table->K, table->active), .priors = em->step.priors,
                         .likelihood = em->passes->last.likelihood};
#pragma omp parallel for num_threads(thread_count())
    for (size_t row = 0; row < table->active; row++)
        for (size_t k = 0; k < table->K; k++)
            matrix_row(&estimate.topics, k)[row] = table->estimate[row * table->width + k];
#pragma omp parallel for num_threads(thread_count())
    for (size_t k = 0; k < table->K; k++)
        vector_normalise(matrix_row(&estimate.topics, k), table->active);
    vector_copy(estimate.tokens, em->topic_tokens, table->K);
    return estimate;
}

// Keeps each topic's tokens for the M step. The caller frees the result's sums.
static EStepResult expect(Em *em, const Sample *documents, const EStep *step) {
    EStepResult result = e_step(documents->corpus, step);
    vector_copy(em->topic_tokens, result.topic_tokens, step->kernel.K);
    return result;
}

// Every M step of refinement is taken here.
static void maximise(Em *em, float momentum) {
    m_step(&em->topics, em->topic_tokens, em->step.priors.shape, momentum);
}

static void report_pass(Em *em, const Sample *sample, RefineStage stage,
                        const EStepResult *result) {
    const Priors *priors = &em->step.priors;
    PassLog *passes = em->passes;
    double log_priors = result->log_prior + priors->shape * em->topics.log_prior,
           likelihood = result->likelihood + em->single.constant,
           objective = (likelihood + (1 - priors->left_out) * log_priors) / sample->size.tokens,
           tokens = priors->concentration > 0 ? sample->size.tokens
                                              : vector_sum(result->topic_tokens, priors->K);
    passes->last = (PassReport){passes->last.number + 1,
                                stage,
                                objective >= em->best - tolerated_fall(priors->left_out),
                                objective,
                                likelihood / tokens,
                                priors->pseudo_total / (double)priors->K,
                                priors->shape,
                                priors->concentration};
    if (passes->plan->on_pass)
        passes->plan->on_pass(passes->plan->context, &passes->last);
    progress_show("passes", (double)passes->last.number, 0);
}

void em_take_e_step(Em *em, const Sample *documents, size_t weight_steps) {
    em->step.momentum = em->streak = 0;
    EStep step = em->step;
    step.rows = rows_of_words(documents);
    step.weight_steps = weight_steps;
    EStepResult result = expect(em, documents, &step);
    // What an E step leaves out of the likelihood is known only for the run's own documents.
    result.likelihood +=
        em->single.constant * (documents->size.tokens / em->sample->size.tokens - 1);
    report_pass(em, documents, stage_of(documents), &result);
    free(result.sums);
}

void em_take_m_step(Em *em) {
    maximise(em, 0);
}

void em_take_last_pass(Em *em) {
    TopicTable *table = &em->topics;
    size_t fitted = table->active;
    bool has_repeats = em->step.priors.concentration > 0;
    if (fitted == table->words && !has_repeats)
        return;
    topic_table_activate_all(table);
    em->step.momentum = 0;
    em->step.restores_repeats = has_repeats;
    free(expect(em, em->sample, &em->step).sums);
    maximise(em, has_repeats ? RESTORED_SHARE - 1 : 0);
    if (has_repeats)
        topic_table_keep_lookahead(table, fitted);
}

// Takes an E step, and unless it shows that the objective fell, an M step. Unless `pace` is 0 it
// revises the priors too, and returns how far they moved.
static double take_pass(Em *em, RefineStage stage, double pace) {
    EStep *step = &em->step;
    const PassReport *report = &em->passes->last;
    step->tests_priors = pace > 0 && (step->holds_out || step->priors.learns_pseudo_counts);
    EStepResult result = expect(em, em->sample, step);
    report_pass(em, em->sample, stage, &result);
    double moved = step->tests_priors
                       ? revise_priors(&step->priors, &result.statistics, step->holds_out, pace)
                       : 0;
    step->tests_priors = false;
    free(result.sums);

    // Without momentum EM cannot fall but by rounding, and there is nothing to take back.
    step->rewinds = !report->accepted && step->momentum > 0;
    em->streak = report->accepted ? em->streak + 1 : 0;
    if (report->accepted)
        em->best = report->objective;
    if (moved > 0)
        em->best = -HUGE_VAL;
    step->momentum = pass_momentum(em->streak, (float)step->priors.left_out);

    if (em->correction.apply)
        em->correction.apply(em->correction.context, &em->topics, em->topic_tokens);
    if (step->rewinds)
        topic_table_drop_momentum(&em->topics);
    else
        maximise(em, step->momentum);
    return moved;
}

void em_take_passes(Em *em, size_t count) {
    count = smaller(count, passes_for_early_stage(passes_left(em->passes)));
    for (size_t taken = 1; taken <= count; taken++)
        take_pass(em, STAGE_SEARCH, taken % PASSES_A_REVISION == 0);
}

void em_learn_priors(Em *em, size_t rounds) {
    EStep *step = &em->step;
    if (!step->priors.learns_shape && !step->priors.learns_pseudo_counts)
        return;
    step->holds_out = step->priors.learns_shape;
    em->best = -HUGE_VAL;
    rounds = smaller(rounds, passes_for_early_stage(passes_left(em->passes)) / PASSES_A_ROUND);
    for (double moved = HUGE_VAL; rounds > 0 && moved >= PRIOR_TOLERANCE; rounds--)
        for (size_t taken = 1; taken <= PASSES_A_ROUND; taken++)
            moved = take_pass(em, STAGE_PRIORS, taken == PASSES_A_ROUND);
    step->holds_out = false;
    em->best = -HUGE_VAL;
}

static Convergence convergence_of(const Em *em, bool is_near) {
    const Sample *sample = em->sample;
    double share = sample->is_whole && em->step.priors.learns_concentration
                       ? share_of_tolerance(sample->rows->cells, em->single.draws)
                       : 1;
    return (Convergence){convergence_window(is_near, sample->is_whole, em->step.priors.left_out),
                         share * em->passes->plan->tolerance,
                         sample->is_whole ? 1 : SAMPLE_LENIENCE,
                         .noise = gain_from_noise(em->topics.K * sample->words, em->single.draws,
                                                  is_near || sample->share < 1)};
}

bool em_converge_within(Em *em, bool is_near, size_t count) {
    const Sample *sample = em->sample;
    const PassReport *report = &em->passes->last;
    // Convergence is judged for each fresh draw, since repeats say nothing of the topics.
    double tokens_a_draw = sample->size.tokens / em->single.draws,
           single = (em->single.likelihood + em->single.constant) / sample->size.tokens;
    Convergence convergence = convergence_of(em, is_near);
    if (is_near && !sample->is_whole)
        em->streak += (float)em->step.priors.left_out * STREAK_ON_LATER_SAMPLE;
    // Where the response applies, the topics and the documents' prior converge together, and
    // slowly.
    double pace = revision_pace(em->step.priors.whole_share);
    for (size_t taken = 0; taken < count; taken++) {
        take_pass(em, stage_of(sample), (taken + 1) % PASSES_A_REVISION ? 0 : pace);
        if (has_converged(&convergence, (pace > 0 ? report->objective : em->best) * tokens_a_draw,
                          (report->likelihood - single) * tokens_a_draw))
            return true;
    }
    return false;
}

bool em_converge(Em *em, bool is_near) {
    size_t left = passes_left(em->passes);
    return em_converge_within(em, is_near,
                              em->sample->is_whole ? left : passes_for_early_stage(left));
}
