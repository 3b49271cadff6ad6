// The body of the tiled kernels. mixture_tiles.c includes it once for each instruction set, having
// defined Vector, LANES, TARGET, NAMED(name) and GREATER(a, b).

#define INLINE TARGET static inline __attribute__((always_inline))

// A tile has a line of counts and then a line for each topic. This gives the part of line `line`
// that holds the cells from `at` on.
INLINE Vector NAMED(line)(const float *tiles, size_t width, size_t at, size_t line) {
    return *(const Vector *)(tiles + at / TILE_CELLS * TILE_CELLS * (width + 1) + at % TILE_CELLS +
                             line * TILE_CELLS);
}

INLINE float NAMED(add_lanes)(Vector lanes) {
    float sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < LANES; i++)
        sum += lanes[i];
    return sum;
}

INLINE Vector NAMED(inverse)(Vector chances) {
    return 1 / GREATER(chances, LEAST_CHANCE - (Vector){0});
}

// Two sums, so that each addition waits only for the last but one.
INLINE Vector NAMED(chances)(const float *tiles, size_t width, size_t at, const float *weights,
                             size_t K) {
    Vector even = {0}, odd = {0};
    for (size_t k = 0; k < K; k += 2) {
        even += NAMED(line)(tiles, width, at, 1 + k) * weights[k];
        odd += NAMED(line)(tiles, width, at, 2 + k) * weights[k + 1];
    }
    return even + odd;
}

TARGET static double NAMED(step)(const SparseDocument *document, const float *tiles, size_t width,
                                 const float *weights, float *pull, float *credit) {
    Vector ratios[STRETCH / LANES];
    size_t K = used_width(weights, width);
    memset(pull, 0, width * sizeof *pull);
    for (size_t first = 0; first < document->size; first += STRETCH) {
        size_t end = smaller(document->size, first + STRETCH);
        for (size_t at = first; at < end; at += LANES)
            ratios[(at - first) / LANES] =
                NAMED(line)(tiles, width, at, 0) *
                NAMED(inverse)(NAMED(chances)(tiles, width, at, weights, K));
        for (size_t k = 0; k < K; k++) {
            Vector sum = {0};
            for (size_t at = first; at < end; at += LANES)
                sum += ratios[(at - first) / LANES] * NAMED(line)(tiles, width, at, 1 + k);
            pull[k] += NAMED(add_lanes)(sum);
        }
    }
    (void)credit;
    return 0;
}

// A word's rate in topic k times the weight that judges it there.
INLINE Vector NAMED(joint)(Vector rates, Vector own, const float *weights, LeaveOut rule,
                           size_t k) {
    return rates * GREATER(weights[k] - rule.cuts[k] * weights[k] * (rates * own),
                           rule.floors[k] - (Vector){0});
}

TARGET static LeftOutSums NAMED(left_out)(const SparseDocument *document, const float *tiles,
                                          size_t width, const float *weights, LeaveOut rule,
                                          float *tokens, float *credit) {
    Vector own[STRETCH / LANES], others[STRETCH / LANES], purity = {0};
    size_t K = used_width(weights, width);
    memset(tokens, 0, width * sizeof *tokens);
    for (size_t first = 0; first < document->size; first += STRETCH) {
        size_t end = smaller(document->size, first + STRETCH);
        for (size_t at = first, i = 0; at < end; at += LANES, i++)
            own[i] = NAMED(inverse)(NAMED(chances)(tiles, width, at, weights, K));
        for (size_t at = first, i = 0; at < end; at += LANES, i++) {
            Vector sum = {0};
            for (size_t k = 0; k < K; k++)
                sum += NAMED(joint)(NAMED(line)(tiles, width, at, 1 + k), own[i], weights, rule, k);
            others[i] = NAMED(inverse)(sum);
        }
        for (size_t k = 0; k < K; k++) {
            Vector sum = {0}, squares = {0};
            for (size_t at = first, i = 0; at < end; at += LANES, i++) {
                Vector share = others[i] * NAMED(joint)(NAMED(line)(tiles, width, at, 1 + k),
                                                        own[i], weights, rule, k),
                       credited = share * NAMED(line)(tiles, width, at, 0);
                sum += credited;
                squares += credited * share;
            }
            tokens[k] += NAMED(add_lanes)(sum);
            purity += squares;
        }
    }
    (void)credit;
    return (LeftOutSums){0, NAMED(add_lanes)(purity)};
}

#undef INLINE
#undef Vector
#undef LANES
#undef TARGET
#undef NAMED
#undef GREATER
