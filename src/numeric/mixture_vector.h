// The body of the vector kernels of the E step. mixture.c includes it once for each instruction
// set, having defined Vector, LANES, TARGET, NAMED(name), MULTIPLY_ADD(a, b, c), GREATER(a, b) and
// FOLD(vector), which narrows a Vector to eight floats of the same sum.
//
// A document is taken a chunk of cells at a time, and each loop goes over the whole chunk
// before the next begins. The turns of a loop do not wait for each other, so the processor overlaps
// their cache misses and their divisions. A row of the tables has `count` vectors; where that is a
// constant, the weights and the sums stay in registers.

#define INLINE TARGET static inline __attribute__((always_inline))

// The weights by which a word is shared. Without `cuts` they are the document's own.
typedef struct {
    const Vector *weights, *cuts, *floors;
} NAMED(CellWeights);

INLINE Vector NAMED(cell_weights)(NAMED(CellWeights) used, size_t v, Vector rates, float inverse) {
    if (!used.cuts)
        return used.weights[v];
    return GREATER(MULTIPLY_ADD(used.cuts[v], rates * inverse, used.weights[v]), used.floors[v]);
}

// Finds the chances of the first `size` words, and of the rest of their last group. It starts to
// fetch their rows of `topic_gradient`, unless that is NULL.
INLINE void NAMED(find_chances)(const uint32_t *words, size_t size, const Vector *topics,
                                const size_t count, NAMED(CellWeights) used, const float *inverses,
                                const Vector *topic_gradient, float *restrict chances) {
    for (size_t first = 0; first < size; first += GROUP) {
        __m256 sums[GROUP];
#pragma GCC unroll 8
        for (size_t i = 0; i < GROUP; i++) {
            const Vector *row = topics + words[first + i] * count;
            float inverse = used.cuts ? inverses[first + i] : 0;
            Vector sum = row[0] * NAMED(cell_weights)(used, 0, row[0], inverse);
            for (size_t v = 1; v < count; v++)
                sum = MULTIPLY_ADD(row[v], NAMED(cell_weights)(used, v, row[v], inverse), sum);
            sums[i] = FOLD(sum);
            if (topic_gradient)
                fetch_row(topic_gradient + words[first + i] * count, count * sizeof *row);
        }
        _mm256_store_ps(chances + first, add_across(sums));
    }
}

TARGET static void NAMED(chances)(const uint32_t *words, size_t size, const float *topics,
                                  size_t width, const float *weights, float *chances) {
    NAMED(find_chances)
    (words, size, (const Vector *)topics, width / LANES,
     (NAMED(CellWeights)){(const Vector *)weights, NULL, NULL}, NULL, NULL, chances);
}

INLINE double NAMED(step_of)(const SparseDocument *document, const Vector *topics,
                             const size_t count, const Vector *restrict weights,
                             Vector *restrict weight_gradient, Vector *topic_gradient) {
    _Alignas(32) float chances[CHUNK], ratios[CHUNK];
    double likelihood = 0;
    for (size_t v = 0; v < count; v++)
        weight_gradient[v] = (Vector){0};
    for (size_t first = 0; first < document->size; first += CHUNK) {
        const uint32_t *words = document->words + first;
        size_t size = smaller(document->size - first, CHUNK);
        NAMED(find_chances)
        (words, size, topics, count, (NAMED(CellWeights)){weights, NULL, NULL}, NULL,
         topic_gradient, chances);
        likelihood += weigh_chunk(document->counts + first, chances, size, document->concentration,
                                  topic_gradient, ratios);
        for (size_t i = 0; i < size; i++) {
            size_t at = words[i] * count;
            Vector ratio = ratios[i] - (Vector){0};
            for (size_t v = 0; v < count; v++)
                weight_gradient[v] = MULTIPLY_ADD(ratio, topics[at + v], weight_gradient[v]);
            for (size_t v = 0; topic_gradient && v < count; v++)
                topic_gradient[at + v] = MULTIPLY_ADD(ratio, weights[v], topic_gradient[at + v]);
            if (topic_gradient)
                fetch_row(topics + words[size + i] * count, count * sizeof *topics);
        }
    }
    return likelihood;
}

INLINE double NAMED(step_in_registers)(const SparseDocument *document, const Vector *topics,
                                       const size_t count, const float *weights,
                                       float *weight_gradient, Vector *topic_gradient) {
    Vector held_weights[FEW_VECTORS], held_gradient[FEW_VECTORS];
    for (size_t v = 0; v < count; v++)
        held_weights[v] = ((const Vector *)weights)[v];
    double likelihood =
        topic_gradient
            ? NAMED(step_of)(document, topics, count, held_weights, held_gradient, topic_gradient)
            : NAMED(step_of)(document, topics, count, held_weights, held_gradient, NULL);
    for (size_t v = 0; v < count; v++)
        ((Vector *)weight_gradient)[v] = held_gradient[v];
    return likelihood;
}

TARGET static double NAMED(step)(const SparseDocument *document, const float *topics, size_t width,
                                 const float *weights, float *weight_gradient,
                                 float *topic_gradient) {
#define WITH_VECTORS(count)                                                                        \
    case count:                                                                                    \
        return NAMED(step_in_registers)(document, (const Vector *)topics, count, weights,          \
                                        weight_gradient, (Vector *)topic_gradient)
    switch (width / LANES) {
        WITH_VECTORS(1);
        WITH_VECTORS(2);
        WITH_VECTORS(3);
        WITH_VECTORS(4);
#if LANES > 8 // these instructions come with twice the registers
        WITH_VECTORS(5);
        WITH_VECTORS(6);
        WITH_VECTORS(7);
        WITH_VECTORS(8);
#endif
    default:
        return NAMED(step_of)(document, (const Vector *)topics, width / LANES,
                              (const Vector *)weights, (Vector *)weight_gradient,
                              (Vector *)topic_gradient);
    }
#undef WITH_VECTORS
}

INLINE LeftOutSums NAMED(left_out_of)(const SparseDocument *document, const Vector *topics,
                                      const size_t count, const Vector *restrict weights,
                                      LeaveOut rule, Vector *restrict tokens,
                                      Vector *topic_gradient) {
    _Alignas(32) float chances[CHUNK], inverses[CHUNK], ratios[CHUNK], left_inverses[CHUNK];
    Vector cuts[MOST_WIDTH / LANES], purity = {0};
    NAMED(CellWeights)
    own = {weights, NULL, NULL}, others = {weights, cuts, (const Vector *)rule.floors};
    double logs = 0;
    for (size_t v = 0; v < count; v++) {
        tokens[v] = (Vector){0};
        cuts[v] = -((const Vector *)rule.cuts)[v] * weights[v];
    }
    for (size_t first = 0; first < document->size; first += CHUNK) {
        const uint32_t *words = document->words + first;
        size_t size = smaller(document->size - first, CHUNK);
        NAMED(find_chances)(words, size, topics, count, own, NULL, topic_gradient, chances);
        invert(chances, size, inverses);
        NAMED(find_chances)(words, size, topics, count, others, inverses, NULL, chances);
        logs += weigh_chunk(document->counts + first, chances, size, document->concentration,
                            topic_gradient, ratios);
        invert(chances, size, left_inverses);
        for (size_t i = 0; i < size; i++) {
            size_t at = words[i] * count;
            Vector squares = {0};
            for (size_t v = 0; v < count; v++) {
                Vector rates = topics[at + v],
                       used = NAMED(cell_weights)(others, v, rates, inverses[i]),
                       gain = used * ratios[i], share = gain * rates;
                tokens[v] += share;
                squares = MULTIPLY_ADD(share, used * rates, squares);
                if (topic_gradient)
                    topic_gradient[at + v] += gain;
            }
            purity = MULTIPLY_ADD(squares, left_inverses[i] - (Vector){0}, purity);
            if (topic_gradient)
                fetch_row(topics + words[size + i] * count, count * sizeof *topics);
        }
    }
    return (LeftOutSums){logs, add_lanes(FOLD(purity))};
}

TARGET static LeftOutSums NAMED(left_out)(const SparseDocument *document, const float *topics,
                                          size_t width, const float *weights, LeaveOut rule,
                                          float *tokens, float *topic_gradient) {
#define WITH_VECTORS(count)                                                                        \
    NAMED(left_out_of)                                                                             \
    (document, (const Vector *)topics, count, (const Vector *)weights, rule, (Vector *)tokens,     \
     (Vector *)topic_gradient)
    size_t count = width / LANES;
    return count == 1   ? WITH_VECTORS(1)
           : count == 2 ? WITH_VECTORS(2)
           : count == 3 ? WITH_VECTORS(3)
                        : WITH_VECTORS(count);
#undef WITH_VECTORS
}

#undef INLINE
#undef Vector
#undef LANES
#undef TARGET
#undef NAMED
#undef MULTIPLY_ADD
#undef GREATER
#undef FOLD
