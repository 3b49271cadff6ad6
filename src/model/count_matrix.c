#include "model/count_matrix.h"

#include "base/cpu.h"

static bool are_numbers_in_order(const Names *names) {
    char number[NUMBER_ROOM];
    for (size_t i = 0; i < names->count; i++) {
        number[format_count(number, i + 1)] = '\0';
        if (strcmp(number, names_text(names, i)) != 0)
            return false;
    }
    return true;
}

// Returns the sum of the counts.
VECTORISED static uint64_t append_piece(Documents *block, RowPiece piece) {
    documents_reserve(block, 1, piece.count);
    uint64_t *counts = block->counts + block->cells, sum = 0;
    memcpy(block->words + block->cells, piece.columns, piece.count * sizeof *piece.columns);
    for (size_t i = 0; i < piece.count; i++)
        sum += counts[i] = rounded_count(piece.values[i]);
    block->cells += piece.count;
    return sum;
}

// Words that only rise, or only fall, as most files list them, cannot repeat.
VECTORISED static bool needs_merging(const uint32_t *words, const uint64_t *counts, size_t count) {
    size_t rises = 0, falls = 0, zeros = 0;
    for (size_t i = 1; i < count; i++) {
        rises += words[i] > words[i - 1];
        falls += words[i] < words[i - 1];
    }
    for (size_t i = 0; i < count; i++)
        zeros += !counts[i];
    return zeros || larger(rises, falls) + 1 < count;
}

// Adds up the repeats among the block's cells from `first` on, and drops the zeros.
static void merge_cells(Documents *block, size_t first, uint32_t *places) {
    size_t end = block->cells;
    block->cells = first;
    for (size_t i = first; i < end; i++) {
        uint32_t word = block->words[i];
        size_t place = places[word];
        if (place > first && place <= block->cells && block->words[place - 1] == word) {
            block->counts[place - 1] += block->counts[i];
        } else if (block->counts[i]) {
            block->words[block->cells] = word;
            block->counts[block->cells++] = block->counts[i];
            places[word] = (uint32_t)block->cells;
        }
    }
}

static void take_document(CountMatrix *matrix, Documents *block) {
    size_t document = matrix->next_document++, first = block->cells;
    uint64_t length = 0;
    documents_reserve(block, 1, 0);
    for (RowPiece piece; (piece = cell_order_next(matrix->order, (uint32_t)document)).count;)
        length += append_piece(block, piece);
    if (needs_merging(block->words + first, block->counts + first, block->cells - first))
        merge_cells(block, first, matrix->places);
    if (matrix->documents.count)
        buffer_add(&block->names, names_text(&matrix->documents, document),
                   names_length(&matrix->documents, document) + 1);
    block->sizes[block->count] = (uint32_t)(block->cells - first);
    block->lengths[block->count++] = length;
}

bool count_matrix_next(CountMatrix *matrix, Documents *block) {
    if (!matrix->places) {
        matrix->places = allocate(matrix->words.count, sizeof *matrix->places);
        matrix->order = cell_order_open(&matrix->store, matrix->document_count);
        if (are_numbers_in_order(&matrix->documents))
            names_free(&matrix->documents);
    }
    documents_clear(block);
    block->before = matrix->next_document;
    while (matrix->next_document < matrix->document_count && !documents_full(block))
        take_document(matrix, block);
    return block->count > 0;
}

void count_matrix_free(CountMatrix *matrix) {
    names_free(&matrix->words);
    names_free(&matrix->documents);
    if (matrix->order)
        cell_order_close(matrix->order);
    cells_free(&matrix->store);
    free(matrix->places);
    *matrix = (CountMatrix){0};
}
