#include "estimate/weights/document_em.h"

#include <math.h>

#include "base/memory.h"
#include "estimate/tuning.h"
#include "numeric/anderson.h"
#include "numeric/float_rows.h"
#include "numeric/mixture_tiles.h"

#define INLINE static inline __attribute__((always_inline))

// These keep divisions away from zero.
static const float TINY = 1e-20F, LEAST_CERTAINTY = 1e-9F;

// A document, and its tiles or NULL.
typedef struct {
    const SparseDocument *document;
    const Tiles *tiles;
} TiledDocument;

// What a step gives beside the tokens. Rows of the topics give the first, and tiles the second.
typedef struct {
    float *topic_gradient, *squares;
} Extras;

INLINE void look_ahead(DocumentState *state, size_t width, float momentum,
                       float *restrict lookahead) {
    float *restrict now = state->weights, *restrict before = now + width;
    FOR_LANES(k, width) {
        lookahead[k] = with_momentum(now[k], before[k], momentum);
        before[k] = now[k];
    }
    float share = 1 / row_sum(lookahead, width);
    FOR_LANES(k, width) lookahead[k] *= share;
}

INLINE void set_weights(const DocumentModel *model, const float *restrict tokens,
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
    result->linearity = response_linearity(length, response);
    result->concentration = 1 - spread + response * spread / (state->mass + 1);
    state->multiple = 1 + model->response_share * result->linearity * (response - 1);
}

INLINE StepResult step_left_out(const DocumentModel *model, const TiledDocument *tiled,
                                DocumentState *state, const float *restrict lookahead,
                                float *restrict tokens, Extras extras) {
    _Alignas(64) float scaled[MOST_WIDTH], cuts[MOST_WIDTH], floors[MOST_WIDTH], room[MOST_WIDTH];
    size_t width = model->kernel.width;
    float share = 1 / state->mass, cut = model->left_out * state->multiple * share;
    FOR_LANES(k, width) {
        scaled[k] = lookahead[k] * model->inverse_sums[k];
        cuts[k] = cut * model->inverse_sums[k];
        floors[k] = model->pseudo_counts[k] * share * model->inverse_sums[k];
    }
    LeftOutSums sums = {0};
    LeaveOut rule = {cuts, floors};
    if (tiled->tiles) {
        float *squares = extras.squares ? extras.squares : room;
        tiled_step(tiled->tiles, scaled, &rule, tokens, squares);
        sums.purity = row_sum(squares, width);
    } else {
        sums = model->kernel.left_out_step(tiled->document, model->topics, width, scaled, rule,
                                           tokens, extras.topic_gradient);
    }
    // The weights that shared out a token lacked its share, and so summed to less than 1.
    float length = row_sum(tokens, width), least = row_sum(model->pseudo_counts, width) * share;
    StepResult result = {sums.logs - length * fast_log(1 - cut > least ? 1 - cut : least), 0, 0};
    set_weights(model, tokens, state);
    measure_response(model, length, (float)sums.purity, state, &result);
    return result;
}

INLINE StepResult step_plainly(const DocumentModel *model, const TiledDocument *tiled,
                               DocumentState *state, const float *restrict lookahead,
                               float *restrict tokens, Extras extras) {
    _Alignas(64) float scaled[MOST_WIDTH];
    size_t width = model->kernel.width;
    FOR_LANES(k, width) scaled[k] = lookahead[k] * model->inverse_sums[k];
    double likelihood = 0;
    if (tiled->tiles) {
        tiled_step(tiled->tiles, scaled, NULL, tokens, extras.squares);
    } else {
        likelihood = model->kernel.step(tiled->document, model->topics, width, scaled, tokens,
                                        extras.topic_gradient);
        FOR_LANES(k, width) tokens[k] *= scaled[k];
    }
    set_weights(model, tokens, state);
    return (StepResult){likelihood, 0, 0};
}

// If the state has no mass yet, the step is a plain one.
VECTORISED static StepResult take_step(const DocumentModel *model, const TiledDocument *tiled,
                                       DocumentState *state, float momentum, float *lookahead,
                                       float *tokens, Extras extras) {
    look_ahead(state, model->kernel.width, momentum, lookahead);
    return model->left_out > 0 && state->mass > 0
               ? step_left_out(model, tiled, state, lookahead, tokens, extras)
               : step_plainly(model, tiled, state, lookahead, tokens, extras);
}

StepResult step_document(const DocumentModel *model, const SparseDocument *document,
                         DocumentState *state, float momentum, float *lookahead, float *tokens,
                         float *topic_gradient) {
    return take_step(model, &(TiledDocument){document, NULL}, state, momentum, lookahead, tokens,
                     (Extras){topic_gradient, NULL});
}

// The same step, with no gradient and no likelihood. With tiles, it sets the row `squares` as
// tiled_step() does, unless that is NULL.
static void step_tiled(const DocumentModel *model, const TiledDocument *tiled, DocumentState *state,
                       float momentum, float *lookahead, float *tokens, float *squares) {
    take_step(model, tiled, state, momentum, lookahead, tokens, (Extras){NULL, squares});
}

// Returns how far the last step moved. `overshot` says whether it turned back against the momentum.
VECTORISED static float measure_step(const DocumentState *state, const float *restrict lookahead,
                                     size_t width, bool *overshot) {
    const float *now = state->weights, *before = now + width;
    _Alignas(64) float moves[MOST_WIDTH], slopes[MOST_WIDTH];
    FOR_LANES(k, width) {
        moves[k] = fabsf(now[k] - lookahead[k]);
        slopes[k] = (now[k] - lookahead[k]) * (now[k] - before[k]) / (now[k] + TINY);
    }
    *overshot = row_sum(slopes, width) < 0;
    return row_sum(moves, width);
}

// Whether the last step raised any weight by more than this share of itself.
VECTORISED static bool any_grows(const float *restrict weights, const float *restrict lookahead,
                                 size_t width, float growth) {
    _Alignas(64) float grows[MOST_WIDTH];
    FOR_LANES(k, width) grows[k] = (float)(weights[k] > lookahead[k] * (1 + growth));
    return row_sum(grows, width) > 0;
}

// EM is slow where tokens are in doubt between topics, and where a topic is fading out. So a long
// document's steps are extrapolated. Each topic's tokens are taken to depend on its weight x as
// a x / (x + b), with the height and the slope that the step found, and the weight goes to the
// fixed point of that curve. Anderson's acceleration then accounts for the way in which the topics
// move each other. This ends nearer to the same fixed point than EM with momentum does.
typedef struct {
    // The mean share that each topic has of the tokens that it is given. At 1 they are surely its
    // own, whatever its weight; near 0 they come and go in proportion to the weight.
    _Alignas(64) float certainty[MOST_WIDTH];
    Anderson history;
} Extrapolation;

// Replaces the state's weights, which a step from `lookahead` has just set. `squares` may be NULL.
VECTORISED static void extrapolate(Extrapolation *extrapolation, const DocumentModel *model,
                                   const float *restrict lookahead, const float *restrict tokens,
                                   const float *restrict squares, DocumentState *state) {
    _Alignas(64) float from[MOST_WIDTH], to[MOST_WIDTH], blend[MOST_WIDTH];
    size_t width = model->kernel.width;
    float share = 1 / state->mass, *restrict weights = state->weights;
    if (squares) {
        FOR_LANES(k, width) {
            float certainty = squares[k] / (tokens[k] + TINY) + LEAST_CERTAINTY;
            extrapolation->certainty[k] = certainty < 1 ? certainty : 1;
        }
    }
    // The positive root of g x² − b x − c = 0, in whichever form loses no digits.
    FOR_LANES(k, width) {
        float g = extrapolation->certainty[k], prior = model->pseudo_counts[k] * share,
              doubt = lookahead[k] * (1 - g), b = prior * g + tokens[k] * share - doubt,
              c = prior * doubt, far = fabsf(b) + sqrtf(b * b + 4 * g * c);
        to[k] = (b > 0 ? far : 2 * c) / (b > 0 ? 2 * g : far + TINY);
    }
    // On the scale of square roots, large weights and small ones are known about equally well.
    float scale = 1 / row_sum(to, width);
    FOR_LANES(k, width) {
        from[k] = sqrtf(lookahead[k]);
        blend[k] = to[k] = sqrtf(to[k] * scale);
    }
    anderson_improve(&extrapolation->history, from, blend);
    FOR_LANES(k, width) {
        float least = to[k] / MOST_ANDERSON_FACTOR, most = MOST_ANDERSON_FACTOR * to[k],
              root = blend[k] > least ? blend[k] : least, prior = model->pseudo_counts[k] * share;
        root = root < most ? root : most;
        weights[k] = root * root > prior ? root * root : prior;
    }
}

static bool solve_by_extrapolation(const DocumentModel *model, const TiledDocument *tiled,
                                   DocumentState *state, size_t most_steps, float tolerance,
                                   float *tokens) {
    _Alignas(64) float lookahead[MOST_WIDTH], room[MOST_WIDTH];
    Extrapolation extrapolation;
    extrapolation.history.width = model->kernel.width;
    extrapolation.history.ridge = ANDERSON_RIDGE;
    for (size_t step = 0;; step++) {
        bool overshot;
        float *squares = model->left_out > 0 || measures_slopes(step) ? room : NULL;
        step_tiled(model, tiled, state, 0, lookahead, tokens, squares);
        if (step > 0 &&
            measure_step(state, lookahead, model->kernel.width, &overshot) < tolerance &&
            !any_grows(state->weights, lookahead, model->kernel.width,
                       GROWTH_A_TOLERANCE * tolerance))
            return true;
        if (step + 1 == most_steps)
            return false;
        if (step <= FIRST_ANDERSON_STEP)
            extrapolation.history.steps = 0;
        extrapolate(&extrapolation, model, lookahead, tokens, squares, state);
    }
}

static bool solve_by_momentum(const DocumentModel *model, const TiledDocument *tiled,
                              DocumentState *state, size_t most_steps, float tolerance,
                              float *tokens) {
    _Alignas(64) float lookahead[MOST_WIDTH];
    bool converged = false;
    float streak = 0;
    for (size_t step = 0; step < most_steps && !converged; step++) {
        bool overshot;
        step_tiled(model, tiled, state, momentum_after(streak), lookahead, tokens, NULL);
        converged =
            measure_step(state, lookahead, model->kernel.width, &overshot) < tolerance && step > 0;
        streak = overshot || step == 0 ? 0 : streak + 1;
    }
    return converged;
}

bool solve_document(const DocumentModel *model, const SparseDocument *document,
                    DocumentState *state, size_t most_steps, float tolerance, float *tokens) {
    size_t width = model->kernel.width;
    // The first step is plain, and finds the mass.
    *state = (DocumentState){.mass = 0, .multiple = 1};
    for (size_t k = 0; k < width; k++)
        state->weights[k] = state->weights[width + k] = (float)(k < model->kernel.K);
    if (!is_worth_extrapolating(document->size, most_steps))
        return solve_by_momentum(model, &(TiledDocument){document, NULL}, state, most_steps,
                                 tolerance, tokens);
    Tiles tiles = tile_document(document, model->topics, &model->kernel);
    TiledDocument tiled = {document, &tiles};
    size_t extrapolated = smaller(most_steps, MOST_EXTRAPOLATED_STEPS);
    bool converged =
        solve_by_extrapolation(model, &tiled, state, extrapolated, tolerance, tokens) ||
        solve_by_momentum(model, &tiled, state, most_steps - extrapolated, tolerance, tokens);
    free(tiles.lines);
    return converged;
}
