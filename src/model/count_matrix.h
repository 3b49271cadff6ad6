// Collects counts that arrive in any order, then hands them out a block of documents at a time.
// {0} is empty.
#ifndef TTS_MODEL_COUNT_MATRIX_H
#define TTS_MODEL_COUNT_MATRIX_H

#include "base/names.h"
#include "model/documents.h"
#include "model/sparse_matrix.h"

typedef struct {
    Names words;
    Names documents; // left empty where they go by number
    size_t document_count;

    uint64_t tokens;

    // The counts, with documents in rows. Each is rounded on its way out, and repeats add up.
    // `words` and `document_count` must cover every cell before the first block is taken.
    SparseMatrix store;

    CellOrder *order;
    size_t next_document;
    uint32_t *places; // for each word, one more than where it was last put in a block
} CountMatrix;

// False after the last block. Documents named 1, 2, 3 and so on come out as numbered.
bool count_matrix_next(CountMatrix *matrix, Documents *block);

void count_matrix_free(CountMatrix *matrix);

#endif
