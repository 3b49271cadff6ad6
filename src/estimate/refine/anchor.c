#include "estimate/refine/anchor.h"

#include "base/memory.h"
#include "numeric/float_rows.h"
#include "numeric/vector.h"

// A word follows the sample by half when it has this many tokens there.
static const float TELLING_TOKENS = 8;

Anchor anchor_begin(const TopicTable *table) {
    size_t size = table->active * table->width;
    Anchor anchor = {allocate(table->active, sizeof(float)), allocate(size, sizeof(float))};
    for (size_t i = 0; i < size; i++)
        anchor.offsets[i] = table->trial[i] * table->credit[i];
    return anchor;
}

void anchor_complete(Anchor *anchor, const TopicTable *table, size_t words) {
    size_t width = table->width;
    for (size_t j = 0; j < words; j++) {
        float *offsets = anchor->offsets + j * width, tokens[MOST_WIDTH];
        FOR_LANES(k, width) tokens[k] = table->trial[j * width + k] * table->credit[j * width + k];
        anchor->factors[j] = row_sum(tokens, width) / (row_sum(offsets, width) + TELLING_TOKENS);
        FOR_LANES(k, width) offsets[k] = tokens[k] - anchor->factors[j] * offsets[k];
    }
}

VECTORISED void anchor_correct(const Anchor *anchor, TopicTable *table, double *restrict tokens) {
    size_t width = table->width, K = table->K;
    vector_fill(tokens, 0, K);
    for (size_t j = 0; j < table->active; j++) {
        const float *restrict trial = table->trial + j * width;
        const float *restrict offsets = anchor->offsets + j * width;
        float *restrict credit = table->credit + j * width;
        for (size_t k = 0; k < K; k++) {
            float corrected = anchor->factors[j] * credit[k] + offsets[k] / trial[k];
            credit[k] = corrected > 0 ? corrected : 0;
            tokens[k] += credit[k] * trial[k];
        }
    }
}

void anchor_free(Anchor *anchor) {
    free(anchor->factors);
    free(anchor->offsets);
}
