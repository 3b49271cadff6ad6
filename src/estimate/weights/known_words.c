#include "estimate/weights/known_words.h"

#include "numeric/vector.h"

void keep_known_words(KnownWords *known, const Names *words, Documents *block) {
    const Matrix *A = &known->topics->probabilities;
    RESERVE(known->rows, known->capacity, words->count);
    for (; known->count < words->count; known->count++) {
        uint32_t row = names_find_from(&known->topics->words, words, known->count);
        known->rows[known->count] =
            row != NO_NAME && vector_sum(matrix_row(A, row), A->columns) > 0 ? row : NO_NAME;
    }
    documents_renumber(block, known->rows);
}

SparseDocument pad_document(PaddedDocument *room, const Document *document) {
    size_t size = document->size;
    if (size + MIXTURE_PADDING > room->capacity) {
        room->words =
            grow_zeroed(room->words, &room->capacity, size + MIXTURE_PADDING, sizeof *room->words);
        free(room->counts);
        room->counts = allocate(room->capacity, sizeof *room->counts);
    }
    memcpy(room->words, document->words, size * sizeof *room->words);
    for (size_t i = 0; i < size; i++)
        room->counts[i] = (float)(int64_t)document->counts[i];
    return (SparseDocument){room->words, room->counts, size};
}

double *mixed_frequencies(const Topics *topics) {
    const Matrix *A = &topics->probabilities;
    double *frequencies = allocate(A->rows, sizeof *frequencies);
    for (size_t j = 0; j < A->rows; j++) {
        if (topics->shares)
            frequencies[j] = vector_dot(matrix_row(A, j), topics->shares, A->columns);
        if (frequencies[j] == 0)
            frequencies[j] = vector_sum(matrix_row(A, j), A->columns) / (double)A->columns;
    }
    return frequencies;
}
