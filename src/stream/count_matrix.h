// Collects counts that arrive in any order, then hands them out a block of documents at a time.
// {0} is empty.
#ifndef TTS_STREAM_COUNT_MATRIX_H
#define TTS_STREAM_COUNT_MATRIX_H

#include "base/names.h"
#include "stream/cell_order.h"
#include "stream/documents.h"

typedef struct {
    uint32_t document, word;
    uint64_t count;
} MatrixCell;

typedef struct {
    Names words;
    Names documents; // left empty where they go by number
    size_t document_count;

    uint64_t tokens;

    // The counts, with documents in rows; each is rounded on its way out. Either the caller fills
    // this store, or it uses count_matrix_add, whose cells stay open to change until then.
    CellStore store;
    MatrixCell *cells;
    size_t cell_count, cell_capacity;
    bool shuffled;

    CellOrder *order;
    size_t next_document;
    uint32_t *places; // for each word, one more than where it was last put in a block
} CountMatrix;

// Repeats add up. Returns false if the total would pass MOST_COUNT. The caller sees to it that
// `words` and `document_count` cover every cell before the first block is taken.
static inline bool count_matrix_add(CountMatrix *matrix, uint32_t document, uint32_t word,
                                    uint64_t count) {
    if (!count)
        return true;
    RESERVE(matrix->cells, matrix->cell_capacity, matrix->cell_count + 1);
    matrix->cells[matrix->cell_count++] = (MatrixCell){document, word, count};
    matrix->tokens += count;
    return matrix->tokens <= MOST_COUNT;
}

// False after the last block. Documents named 1, 2, 3 and so on come out as numbered.
bool count_matrix_next(CountMatrix *matrix, Documents *block);

void count_matrix_free(CountMatrix *matrix);

#endif
