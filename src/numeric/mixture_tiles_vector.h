// The body of the tiled kernels of the E step. mixture_tiles.c includes it once for each
// instruction set, having defined Vector, LANES, TARGET, NAMED(name), GREATER(a, b),
// MULTIPLY_ADD(a, b, c) and FOLD(vector), which narrows a Vector to four floats of the same sum.
//
// Topics go two or four at a time, so that no addition waits for the one just before it. Those past
// the last have neither rates nor weights.

#define INLINE TARGET static inline __attribute__((always_inline))
#define SPREAD(number) ((number) - (Vector){0})

// A vector of cells: its counts, and a line further on each time, its rates in each topic.
INLINE const Vector *NAMED(cells_at)(const Tiles *tiles, size_t at) {
    return (const Vector *)(tiles->lines + at / TILE_CELLS * TILE_CELLS * tiles->kernel.width + at);
}

INLINE Vector NAMED(rates)(const Vector *cells, size_t k) {
    return cells[(1 + k) * (TILE_CELLS / LANES)];
}

INLINE Four NAMED(add_across)(const Vector *sums) {
    Four square[4] = {FOLD(sums[0]), FOLD(sums[1]), FOLD(sums[2]), FOLD(sums[3])};
    transpose(square);
    return (square[0] + square[1]) + (square[2] + square[3]);
}

INLINE Vector NAMED(floored)(Vector chances) {
    return GREATER(chances, SPREAD(LEAST_CHANCE));
}

INLINE Vector NAMED(chances)(const Vector *cells, const float *weights, size_t K) {
    Vector even = {0}, odd = {0};
    for (size_t k = 0; k < K; k += 2) {
        even = MULTIPLY_ADD(NAMED(rates)(cells, k), SPREAD(weights[k]), even);
        odd = MULTIPLY_ADD(NAMED(rates)(cells, k + 1), SPREAD(weights[k + 1]), odd);
    }
    return even + odd;
}

// A chunk of a document, with each cell's count, its chance, and one over that.
typedef struct {
    size_t count, K;
    const Vector *cells[CHUNK / LANES];
    Vector counts[CHUNK / LANES], chances[CHUNK / LANES], inverses[CHUNK / LANES];
} NAMED(Chunk);

INLINE void NAMED(add_tokens)(const NAMED(Chunk) * chunk, const float *weights, float *tokens) {
    for (size_t k = 0; k < chunk->K; k += 4) {
        Vector sums[4] = {{0}};
        for (size_t i = 0; i < chunk->count; i++) {
            Vector ratios = chunk->counts[i] * chunk->inverses[i];
            for (size_t l = 0; l < 4; l++)
                sums[l] = MULTIPLY_ADD(ratios, NAMED(rates)(chunk->cells[i], k + l), sums[l]);
        }
        *(Four *)(tokens + k) += NAMED(add_across)(sums) * *(const Four *)(weights + k);
    }
}

// Sets each cell's rates times the weights that share it, and then the inverse of their sum.
INLINE void NAMED(leave_out)(NAMED(Chunk) * chunk, const float *weights, const LeaveOut *rule,
                             Vector *joints) {
    for (size_t i = 0; i < chunk->count; i++) {
        Vector sums[2] = {{0}};
        for (size_t first = 0; first < chunk->K; first += 2)
            for (size_t k = first; k < first + 2; k++) {
                Vector rates = NAMED(rates)(chunk->cells[i], k), own = SPREAD(weights[k]),
                       left = MULTIPLY_ADD(-rates * own, chunk->inverses[i] * rule->cuts[k], own);
                sums[k - first] += joints[i * chunk->K + k] =
                    rates * GREATER(left, SPREAD(rule->floors[k]));
            }
        chunk->chances[i] = NAMED(floored)(sums[0] + sums[1]);
        chunk->inverses[i] = 1 / chunk->chances[i];
    }
}

// Without `joints`, every cell is shared by the weights themselves.
INLINE void NAMED(add_tokens_and_squares)(const NAMED(Chunk) * chunk, const float *weights,
                                          const Vector *joints, float *tokens, float *squares) {
    for (size_t k = 0; k < chunk->K; k += 2) {
        Vector sums[4] = {{0}};
        for (size_t i = 0; i < chunk->count; i++)
            for (size_t l = 0; l < 2; l++) {
                Vector joint = NAMED(rates)(chunk->cells[i], k + l) * weights[k + l];
                if (joints)
                    joint = joints[i * chunk->K + k + l];
                Vector share = joint * chunk->inverses[i], counted = share * chunk->counts[i];
                sums[l] += counted;
                sums[2 + l] = MULTIPLY_ADD(counted, share, sums[2 + l]);
            }
        Four totals = NAMED(add_across)(sums);
        for (size_t l = 0; l < 2; l++) {
            tokens[k + l] += totals[l];
            squares[k + l] += totals[2 + l];
        }
    }
}

TARGET static void NAMED(step)(const Tiles *tiles, const float *weights, const LeaveOut *rule,
                               float *tokens, float *squares) {
    NAMED(Chunk) chunk;
    Vector *joints = (Vector *)tiles->joints;
    chunk.K = round_up(tiles->kernel.K, 2);
    for (size_t first = 0; first < tiles->size; first += CHUNK) {
        chunk.count = round_up(smaller(tiles->size - first, CHUNK), TILE_CELLS) / LANES;
        for (size_t i = 0; i < chunk.count; i++) {
            chunk.cells[i] = NAMED(cells_at)(tiles, first + i * LANES);
            chunk.counts[i] = *chunk.cells[i];
            chunk.chances[i] = NAMED(floored)(NAMED(chances)(chunk.cells[i], weights, chunk.K));
            chunk.inverses[i] = 1 / chunk.chances[i];
        }
        if (squares && rule)
            NAMED(leave_out)(&chunk, weights, rule, joints);
        if (tiles->concentration > 0) {
            Vector draws[CHUNK / LANES];
            fresh_draws((float *)chunk.counts, (float *)chunk.chances, chunk.count * LANES,
                        tiles->concentration, (float *)draws);
            memcpy(chunk.counts, draws, chunk.count * sizeof *draws);
        }
        if (!squares)
            NAMED(add_tokens)(&chunk, weights, tokens);
        else if (rule)
            NAMED(add_tokens_and_squares)(&chunk, weights, joints, tokens, squares);
        else
            NAMED(add_tokens_and_squares)(&chunk, weights, NULL, tokens, squares);
    }
}

#undef INLINE
#undef SPREAD
#undef Vector
#undef LANES
#undef TARGET
#undef NAMED
#undef GREATER
#undef MULTIPLY_ADD
#undef FOLD
