#include "estimate/weights/settle.h"

#include <math.h>

#include "base/memory.h"
#include "numeric/acceleration.h"
#include "numeric/float_rows.h"

// Leaps need not converge, so a document that has not settled after so many goes on by EM. The
// slopes hardly change after the first leaps, and are measured again only if there are many.
enum { FEW_STEPS = 5, MOST_LEAPS = 24, FIRST_SLOPES = 3, USUAL_LEAPS = 8 };
static const float TINY = 1e-20F, LEAST_SURENESS = 1e-9F;

// A settled weight grows, in proportion to itself, by at most this many times the tolerance.
static const float GROWTH_A_TOLERANCE = 100;

// Returns how far the last step moved. `overshot` says whether it turned back against the momentum.
VECTORISED static float judge_step(const DocumentState *state, const float *restrict trial,
                                   size_t width, bool *overshot) {
    const float *now = state->weights, *before = now + width;
    _Alignas(64) float moves[MOST_WIDTH], slopes[MOST_WIDTH];
    FOR_LANES(k, width) {
        moves[k] = fabsf(now[k] - trial[k]);
        slopes[k] = (now[k] - trial[k]) * (now[k] - before[k]) / (now[k] + TINY);
    }
    *overshot = row_sum(slopes, width) < 0;
    return row_sum(moves, width);
}

// Under a slight prior, a leap can drop a weight so low that its way back hardly counts as a move.
VECTORISED static bool any_grows(const float *restrict weights, const float *restrict trial,
                                 size_t width, float growth) {
    _Alignas(64) float grows[MOST_WIDTH];
    FOR_LANES(k, width) grows[k] = (float)(weights[k] > trial[k] * (1 + growth));
    return row_sum(grows, width) > 0;
}

typedef struct {
    // The mean share that each topic has of the tokens that it is given. At 1 they are surely its
    // own, whatever its weight; near 0 they come and go in proportion to the weight.
    _Alignas(64) float sureness[MOST_WIDTH];
    Anderson history;
} Leaper;

// Replaces the state's weights, which a step from `trial` has just set. `squares` may be NULL.
VECTORISED static void leap(Leaper *leaper, const DocumentModel *model, const float *restrict trial,
                            const float *restrict tokens, const float *restrict squares,
                            DocumentState *state) {
    _Alignas(64) float from[MOST_WIDTH], to[MOST_WIDTH], blend[MOST_WIDTH];
    size_t width = model->kernel.width;
    float share = 1 / state->mass, *restrict weights = state->weights;
    if (squares) {
        FOR_LANES(k, width) {
            float sureness = squares[k] / (tokens[k] + TINY) + LEAST_SURENESS;
            leaper->sureness[k] = sureness < 1 ? sureness : 1;
        }
    }
    // The positive root of g x² − b x − c = 0, in whichever form loses no digits.
    FOR_LANES(k, width) {
        float g = leaper->sureness[k], prior = model->pseudo_counts[k] * share,
              doubt = trial[k] * (1 - g), b = prior * g + tokens[k] * share - doubt,
              c = prior * doubt, far = fabsf(b) + sqrtf(b * b + 4 * g * c);
        to[k] = (b > 0 ? far : 2 * c) / (b > 0 ? 2 * g : far + TINY);
    }
    // On the scale of square roots, large weights and small ones are known about equally well.
    float scale = 1 / row_sum(to, width);
    FOR_LANES(k, width) {
        from[k] = sqrtf(trial[k]);
        blend[k] = to[k] = sqrtf(to[k] * scale);
    }
    anderson_improve(&leaper->history, from, blend);
    FOR_LANES(k, width) {
        float root = blend[k] > to[k] / 2 ? blend[k] : to[k] / 2,
              prior = model->pseudo_counts[k] * share;
        root = root < 2 * to[k] ? root : 2 * to[k];
        weights[k] = root * root > prior ? root * root : prior;
    }
}

static bool settle_by_leaps(const DocumentModel *model, const Subject *subject,
                            DocumentState *state, size_t most_steps, float tolerance,
                            float *tokens) {
    _Alignas(64) float trial[MOST_WIDTH], room[MOST_WIDTH];
    Leaper leaper;
    leaper.history.width = model->kernel.width;
    for (size_t step = 0;; step++) {
        bool overshot;
        float *squares =
            model->leaves_out || step < FIRST_SLOPES || step >= USUAL_LEAPS ? room : NULL;
        step_subject(model, subject, state, 0, trial, tokens, squares);
        if (step > 0 && judge_step(state, trial, model->kernel.width, &overshot) < tolerance &&
            !any_grows(state->weights, trial, model->kernel.width, GROWTH_A_TOLERANCE * tolerance))
            return true;
        if (step + 1 == most_steps)
            return false;
        if (step < 2) // the first step is too rough to learn from
            leaper.history.steps = 0;
        leap(&leaper, model, trial, tokens, squares, state);
    }
}

static bool settle_by_momentum(const DocumentModel *model, const Subject *subject,
                               DocumentState *state, size_t most_steps, float tolerance,
                               float *tokens) {
    _Alignas(64) float trial[MOST_WIDTH];
    bool settled = false;
    float run = 0;
    for (size_t step = 0; step < most_steps && !settled; step++) {
        bool overshot;
        step_subject(model, subject, state, momentum_after(run), trial, tokens, NULL);
        settled = judge_step(state, trial, model->kernel.width, &overshot) < tolerance && step > 0;
        run = overshot || step == 0 ? 0 : run + 1;
    }
    return settled;
}

bool settle_document(const DocumentModel *model, const SparseDocument *document,
                     DocumentState *state, size_t most_steps, float tolerance, float *tokens) {
    size_t width = model->kernel.width;
    // The first step is plain, and finds the mass.
    *state = (DocumentState){.mass = 0, .multiple = 1};
    for (size_t k = 0; k < width; k++)
        state->weights[k] = state->weights[width + k] = (float)(k < model->kernel.K);
    // Tiles pay where most of their cells are filled, and there are steps to win their making back.
    if (document->size < 2 * TILE_CELLS || most_steps <= FEW_STEPS)
        return settle_by_momentum(model, &(Subject){document, NULL}, state, most_steps, tolerance,
                                  tokens);
    Tiles tiles = tile_document(document, model->topics, &model->kernel);
    Subject subject = {document, &tiles};
    size_t leaps = smaller(most_steps, MOST_LEAPS);
    bool settled =
        settle_by_leaps(model, &subject, state, leaps, tolerance, tokens) ||
        settle_by_momentum(model, &subject, state, most_steps - leaps, tolerance, tokens);
    free(tiles.lines);
    return settled;
}
