// The body of the vector kernels. mixture.c includes it once for each instruction set, having
// defined Vector, LANES, TARGET, NAMED(name), MULTIPLY_ADD(a, b, c) and FOLD(vector), which
// narrows a Vector to eight floats of the same sum.

#define INLINE TARGET static inline __attribute__((always_inline))

// `count` vectors a row; where it is a constant, the weights and the pull stay in registers.
INLINE double NAMED(step_of)(const SparseDocument *document, const Vector *topics,
                             const size_t count, const Vector *restrict weights,
                             Vector *restrict pull, Vector *credit) {
    __m256d likelihood = _mm256_setzero_pd();
    for (size_t v = 0; v < count; v++)
        pull[v] = (Vector){0};
    for (size_t first = 0; first < document->size; first += GROUP) {
        const uint32_t *words = document->words + first;
        size_t left = document->size - first < GROUP ? document->size - first : GROUP;
        __m256 sums[GROUP];
#pragma GCC unroll 8
        for (size_t i = 0; i < GROUP; i++) {
            const Vector *row = topics + words[i] * count;
            Vector sum = row[0] * weights[0];
            for (size_t v = 1; v < count; v++)
                sum = MULTIPLY_ADD(row[v], weights[v], sum);
            sums[i] = FOLD(sum);
            if (count <= FEW_VECTORS)
                fetch_row(topics + words[i + GROUP] * count, count * sizeof *row);
            if (count <= FEW_VECTORS && credit)
                fetch_row(credit + words[i + GROUP] * count, count * sizeof *row);
        }
        __m256 ratios = weigh_group(sums, document->counts + first, left, &likelihood);
        for (size_t i = 0; i < left; i++) {
            size_t at = words[i] * count;
            Vector ratio = ratios[i] - (Vector){0};
            for (size_t v = 0; v < count; v++)
                pull[v] = MULTIPLY_ADD(ratio, topics[at + v], pull[v]);
            for (size_t v = 0; credit && v < count; v++)
                credit[at + v] = MULTIPLY_ADD(ratio, weights[v], credit[at + v]);
        }
    }
    return (likelihood[0] + likelihood[1]) + (likelihood[2] + likelihood[3]);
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
    const Vector *rows = (const Vector *)topics;
    switch (width / LANES) {
    case 1:
        return NAMED(step_in_registers)(document, rows, 1, weights, pull, (Vector *)credit);
    case 2:
        return NAMED(step_in_registers)(document, rows, 2, weights, pull, (Vector *)credit);
    case 3:
        return NAMED(step_in_registers)(document, rows, 3, weights, pull, (Vector *)credit);
    case 4:
        return NAMED(step_in_registers)(document, rows, 4, weights, pull, (Vector *)credit);
    default:
        return NAMED(step_of)(document, rows, width / LANES, (const Vector *)weights,
                              (Vector *)pull, (Vector *)credit);
    }
}

#undef INLINE
#undef Vector
#undef LANES
#undef TARGET
#undef NAMED
#undef MULTIPLY_ADD
#undef FOLD
