// The body of the vector kernels. mixture.c includes it once for each instruction set, having
// defined Vector, LANES, TARGET, NAMED(name), MULTIPLY_ADD(a, b, c), GREATER(a, b) and
// FOLD(vector), which narrows a Vector to eight floats of the same sum.
//
// A document is taken a stretch of cells at a time, and each loop goes over the whole stretch
// before the next begins. The turns of a loop do not wait for each other, so the processor overlaps
// their cache misses and their divisions. A row of the tables has `count` vectors; where that is a
// constant, the weights and the sums stay in registers.

#define INLINE TARGET static inline __attribute__((always_inline))

// The weights that judge a word. Without `cuts` they are the document's own.
typedef struct {
    const Vector *weights, *cuts, *floors;
} NAMED(Judge);

INLINE Vector NAMED(judging)(NAMED(Judge) judge, size_t v, Vector rates, float inverse) {
    if (!judge.cuts)
        return judge.weights[v];
    return GREATER(MULTIPLY_ADD(judge.cuts[v], rates * inverse, judge.weights[v]), judge.floors[v]);
}

// Finds the chances of the first `size` words, and of the rest of their last group. It starts to
// fetch their rows of `credit`, unless that is NULL.
INLINE void NAMED(find_chances)(const uint32_t *words, size_t size, const Vector *topics,
                                const size_t count, NAMED(Judge) judge, const float *inverses,
                                const Vector *credit, float *restrict chances) {
    for (size_t first = 0; first < size; first += GROUP) {
        __m256 sums[GROUP];
#pragma GCC unroll 8
        for (size_t i = 0; i < GROUP; i++) {
            const Vector *row = topics + words[first + i] * count;
            float inverse = judge.cuts ? inverses[first + i] : 0;
            Vector sum = row[0] * NAMED(judging)(judge, 0, row[0], inverse);
            for (size_t v = 1; v < count; v++)
                sum = MULTIPLY_ADD(row[v], NAMED(judging)(judge, v, row[v], inverse), sum);
            sums[i] = FOLD(sum);
            if (credit)
                fetch_row(credit + words[first + i] * count, count * sizeof *row);
        }
        _mm256_store_ps(chances + first, add_across(sums));
    }
}

INLINE double NAMED(step_of)(const SparseDocument *document, const Vector *topics,
                             const size_t count, const Vector *restrict weights,
                             Vector *restrict pull, Vector *credit) {
    _Alignas(32) float chances[STRETCH], ratios[STRETCH];
    double likelihood = 0;
    for (size_t v = 0; v < count; v++)
        pull[v] = (Vector){0};
    for (size_t first = 0; first < document->size; first += STRETCH) {
        const uint32_t *words = document->words + first;
        size_t size = smaller(document->size - first, STRETCH);
        NAMED(find_chances)
        (words, size, topics, count, (NAMED(Judge)){weights, NULL, NULL}, NULL, credit, chances);
        divide(document->counts + first, chances, size, ratios);
        for (size_t i = 0; i < size; i++) {
            size_t at = words[i] * count;
            Vector ratio = ratios[i] - (Vector){0};
            for (size_t v = 0; v < count; v++)
                pull[v] = MULTIPLY_ADD(ratio, topics[at + v], pull[v]);
            for (size_t v = 0; credit && v < count; v++)
                credit[at + v] = MULTIPLY_ADD(ratio, weights[v], credit[at + v]);
            if (credit)
                fetch_row(topics + words[size + i] * count, count * sizeof *topics);
        }
        if (credit)
            likelihood += sum_of_logs(document->counts + first, chances, size);
    }
    return likelihood;
}

INLINE double NAMED(step_in_registers)(const SparseDocument *document, const Vector *topics,
                                       const size_t count, const float *weights, float *pull,
                                       Vector *credit) {
    Vector held_weights[FEW_VECTORS], held_pull[FEW_VECTORS];
    for (size_t v = 0; v < count; v++)
        held_weights[v] = ((const Vector *)weights)[v];
    double likelihood =
        credit ? NAMED(step_of)(document, topics, count, held_weights, held_pull, credit)
               : NAMED(step_of)(document, topics, count, held_weights, held_pull, NULL);
    for (size_t v = 0; v < count; v++)
        ((Vector *)pull)[v] = held_pull[v];
    return likelihood;
}

TARGET static double NAMED(step)(const SparseDocument *document, const float *topics, size_t width,
                                 const float *weights, float *pull, float *credit) {
#define WITH_VECTORS(count)                                                                        \
    case count:                                                                                    \
        return NAMED(step_in_registers)(document, (const Vector *)topics, count, weights, pull,    \
                                        (Vector *)credit)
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
                              (const Vector *)weights, (Vector *)pull, (Vector *)credit);
    }
#undef WITH_VECTORS
}

INLINE LeftOutSums NAMED(left_out_of)(const SparseDocument *document, const Vector *topics,
                                      const size_t count, const Vector *restrict weights,
                                      LeaveOut rule, Vector *restrict tokens, Vector *credit) {
    _Alignas(32) float chances[STRETCH], inverses[STRETCH], ratios[STRETCH], left_inverses[STRETCH];
    Vector cuts[MOST_WIDTH / LANES], purity = {0};
    NAMED(Judge) own = {weights, NULL, NULL}, others = {weights, cuts, (const Vector *)rule.floors};
    double logs = 0;
    for (size_t v = 0; v < count; v++) {
        tokens[v] = (Vector){0};
        cuts[v] = -((const Vector *)rule.cuts)[v] * weights[v];
    }
    for (size_t first = 0; first < document->size; first += STRETCH) {
        const uint32_t *words = document->words + first;
        size_t size = smaller(document->size - first, STRETCH);
        NAMED(find_chances)(words, size, topics, count, own, NULL, credit, chances);
        divide(NULL, chances, size, inverses);
        NAMED(find_chances)(words, size, topics, count, others, inverses, NULL, chances);
        divide(document->counts + first, chances, size, ratios);
        divide(NULL, chances, size, left_inverses);
        for (size_t i = 0; i < size; i++) {
            size_t at = words[i] * count;
            Vector squares = {0};
            for (size_t v = 0; v < count; v++) {
                Vector rates = topics[at + v],
                       judge = NAMED(judging)(others, v, rates, inverses[i]),
                       gain = judge * ratios[i], share = gain * rates;
                tokens[v] += share;
                squares = MULTIPLY_ADD(share, judge * rates, squares);
                if (credit)
                    credit[at + v] += gain;
            }
            purity = MULTIPLY_ADD(squares, left_inverses[i] - (Vector){0}, purity);
            if (credit)
                fetch_row(topics + words[size + i] * count, count * sizeof *topics);
        }
        if (credit)
            logs += sum_of_logs(document->counts + first, chances, size);
    }
    return (LeftOutSums){logs, add_lanes(FOLD(purity))};
}

TARGET static LeftOutSums NAMED(left_out)(const SparseDocument *document, const float *topics,
                                          size_t width, const float *weights, LeaveOut rule,
                                          float *tokens, float *credit) {
#define WITH_VECTORS(count)                                                                        \
    NAMED(left_out_of)                                                                             \
    (document, (const Vector *)topics, count, (const Vector *)weights, rule, (Vector *)tokens,     \
     (Vector *)credit)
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
