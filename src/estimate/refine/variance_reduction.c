#include "estimate/refine/variance_reduction.h"

#include "numeric/float_rows.h"
#include "numeric/matrix.h"

// A word's tokens in a topic are its factor times those in the sample, plus its offset there.
typedef struct {
    float *factors; // for each word
    float *offsets; // a row for each word
} ControlVariate;

// After an E step over the sample. The offsets hold its tokens for now.
static ControlVariate measure_sample(const TopicTable *table) {
    size_t size = table->active * table->width;
    ControlVariate variate = {allocate(table->active, sizeof(float)),
                              allocate(size, sizeof(float))};
    for (size_t i = 0; i < size; i++)
        variate.offsets[i] = expected_tokens(table, i);
    return variate;
}

// After an E step over the whole corpus, from the same topics.
static void measure_whole(ControlVariate *variate, const TopicTable *table, size_t words) {
    size_t width = table->width;
    for (size_t j = 0; j < words; j++) {
        float *offsets = variate->offsets + j * width, tokens[MOST_WIDTH];
        FOR_LANES(k, width) tokens[k] = expected_tokens(table, j * width + k);
        variate->factors[j] =
            row_sum(tokens, width) / (row_sum(offsets, width) + TOKENS_TO_FOLLOW_SAMPLE);
        FOR_LANES(k, width) offsets[k] = tokens[k] - variate->factors[j] * offsets[k];
    }
}

// Turns the gradient of an E step over the sample into what the whole corpus would have given, and
// sets each topic's `tokens` to match.
VECTORISED static void correct(const void *context, TopicTable *table, double *restrict tokens) {
    const ControlVariate *variate = context;
    size_t width = table->width, K = table->K;
    vector_fill(tokens, 0, K);
    for (size_t j = 0; j < table->active; j++) {
        const float *restrict lookahead = table->lookahead + j * width;
        const float *restrict offsets = variate->offsets + j * width;
        float *restrict gradient = table->gradient + j * width;
        for (size_t k = 0; k < K; k++) {
            float corrected = variate->factors[j] * gradient[k] + offsets[k] / lookahead[k];
            gradient[k] = corrected > 0 ? corrected : 0;
            tokens[k] += gradient[k] * lookahead[k];
        }
    }
}

bool suits_variance_reduction(const Em *em, size_t frequent_words) {
    return is_worth_variance_reduction(em->step.priors.left_out > 0, em->topics.K * frequent_words,
                                       em->sample->size.tokens, em->passes->plan->tolerance,
                                       passes_left(em->passes));
}

bool finish_by_variance_reduction(Em *em, const Sample *whole) {
    TopicTable *table = &em->topics;
    PassReport *report = &em->passes->last;
    limit_priors(&em->step.priors, whole->size);
    em_take_e_step(em, em->sample, LATER_WEIGHT_STEPS);
    double on_sample = report->likelihood;
    ControlVariate variate = measure_sample(table);

    // The words that are not active get their only step from this reading.
    topic_table_activate_all(table);
    em_take_e_step(em, whole, LATER_WEIGHT_STEPS);
    double on_whole = report->likelihood;
    measure_whole(&variate, table, whole->words);
    em_take_m_step(em);
    table->active = whole->words;
    topic_table_drop_momentum(table);

    em->correction = (Correction){correct, &variate};
    em_converge_within(em, true, CORRECTED_PASSES);
    em->correction = (Correction){0};
    free(variate.factors);
    free(variate.offsets);
    double gain = report->likelihood - on_sample;
    if (!(fabs(gain) < em->passes->plan->tolerance))
        return false;
    table->active = table->words;
    em->sample = whole;
    em->step.rows = whole->rows->rows;
    em->step.weight_steps = LATER_WEIGHT_STEPS;
    report->likelihood = on_whole;
    return true;
}
