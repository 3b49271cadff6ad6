#include "estimate/weights/document_step.h"

#include "numeric/acceleration.h"
#include "numeric/float_rows.h"

#define INLINE static inline __attribute__((always_inline))

// A document of N tokens says as much about its weights as N / response tokens of known topic
// would. The linear approximation needs several of those, and gets half its weight at this many.
static const float TELLING_TOKENS = 8;
static const float MOST_RESPONSE = 50;

// What a step gives beside the tokens. Rows of the topics give credit, and tiles give squares.
typedef struct {
    float *credit, *squares;
} Extras;

INLINE void choose_trial(DocumentState *state, size_t width, float momentum,
                         float *restrict trial) {
    float *restrict now = state->weights, *restrict before = now + width;
    FOR_LANES(k, width) {
        trial[k] = pushed_on(now[k], before[k], momentum);
        before[k] = now[k];
    }
    float share = 1 / row_sum(trial, width);
    FOR_LANES(k, width) trial[k] *= share;
}

INLINE void take_tokens(const DocumentModel *model, const float *restrict tokens,
                        DocumentState *state) {
    size_t width = model->kernel.width;
    float *restrict weights = state->weights;
    FOR_LANES(k, width) weights[k] = tokens[k] + model->pseudo_counts[k];
    state->mass = row_sum(weights, width);
    float share = 1 / state->mass;
    FOR_LANES(k, width) weights[k] *= share;
}

// Each token's doubt about its own topic adds to the variance of the weights.
INLINE void measure_response(const DocumentModel *model, float length, float purity,
                             DocumentState *state, StepResult *result) {
    _Alignas(64) float squares[MOST_WIDTH];
    FOR_LANES(k, model->kernel.width) squares[k] = state->weights[k] * state->weights[k];
    float spread = 1 - row_sum(squares, model->kernel.width), room = state->mass * spread,
          known = room - (length - purity);
    float response = room <= 0 || known >= room     ? 1
                     : known * MOST_RESPONSE > room ? room / known
                                                    : MOST_RESPONSE;
    float telling = length < 1e6F ? length / (response * TELLING_TOKENS) : 1e3F;
    telling *= telling * telling * telling;
    result->linearity = telling / (1 + telling);
    result->concentration = 1 - spread + response * spread / (state->mass + 1);
    state->multiple = 1 + model->response_share * result->linearity * (response - 1);
}

INLINE StepResult step_left_out(const DocumentModel *model, const Subject *subject,
                                DocumentState *state, const float *restrict trial,
                                float *restrict tokens, Extras extras) {
    _Alignas(64) float scaled[MOST_WIDTH], cuts[MOST_WIDTH], floors[MOST_WIDTH], room[MOST_WIDTH];
    size_t width = model->kernel.width;
    float share = 1 / state->mass, cut = state->multiple * share;
    FOR_LANES(k, width) {
        scaled[k] = trial[k] * model->unscale[k];
        cuts[k] = cut * model->unscale[k];
        floors[k] = model->pseudo_counts[k] * share * model->unscale[k];
    }
    LeftOutSums sums = {0};
    LeaveOut rule = {cuts, floors};
    if (subject->tiles) {
        float *squares = extras.squares ? extras.squares : room;
        tiled_step(subject->tiles, scaled, &rule, tokens, squares);
        sums.purity = row_sum(squares, width);
    } else {
        sums = model->kernel.left_out_step(subject->document, model->topics, width, scaled, rule,
                                           tokens, extras.credit);
    }
    // The weights that judged a token lacked its share, and so summed to less than 1.
    float length = row_sum(tokens, width), least = row_sum(model->pseudo_counts, width) * share;
    StepResult result = {sums.logs - length * fast_log(1 - cut > least ? 1 - cut : least), 0, 0};
    take_tokens(model, tokens, state);
    measure_response(model, length, (float)sums.purity, state, &result);
    return result;
}

INLINE StepResult step_plainly(const DocumentModel *model, const Subject *subject,
                               DocumentState *state, const float *restrict trial,
                               float *restrict tokens, Extras extras) {
    _Alignas(64) float scaled[MOST_WIDTH];
    size_t width = model->kernel.width;
    FOR_LANES(k, width) scaled[k] = trial[k] * model->unscale[k];
    double likelihood = 0;
    if (subject->tiles) {
        tiled_step(subject->tiles, scaled, NULL, tokens, extras.squares);
    } else {
        likelihood = model->kernel.step(subject->document, model->topics, width, scaled, tokens,
                                        extras.credit);
        FOR_LANES(k, width) tokens[k] *= scaled[k];
    }
    take_tokens(model, tokens, state);
    return (StepResult){likelihood, 0, 0};
}

VECTORISED static StepResult take_step(const DocumentModel *model, const Subject *subject,
                                       DocumentState *state, float momentum, float *trial,
                                       float *tokens, Extras extras) {
    choose_trial(state, model->kernel.width, momentum, trial);
    return model->leaves_out && state->mass > 0
               ? step_left_out(model, subject, state, trial, tokens, extras)
               : step_plainly(model, subject, state, trial, tokens, extras);
}

StepResult step_document(const DocumentModel *model, const SparseDocument *document,
                         DocumentState *state, float momentum, float *trial, float *tokens,
                         float *credit) {
    return take_step(model, &(Subject){document, NULL}, state, momentum, trial, tokens,
                     (Extras){credit, NULL});
}

void step_subject(const DocumentModel *model, const Subject *subject, DocumentState *state,
                  float momentum, float *trial, float *tokens, float *squares) {
    take_step(model, subject, state, momentum, trial, tokens, (Extras){NULL, squares});
}
