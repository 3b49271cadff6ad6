#include "stream/count_matrix.h"

// A counting sort, so that each document keeps its cells in the order of arrival.
static void group_by_document(CountMatrix *matrix) {
    size_t *next = allocate(matrix->document_count + 1, sizeof *next);
    for (size_t i = 0; i < matrix->cell_count; i++)
        next[matrix->cells[i].document + 1]++;
    for (size_t d = 0; d < matrix->document_count; d++)
        next[d + 1] += next[d];
    MatrixCell *grouped = allocate(matrix->cell_count, sizeof *grouped);
    for (size_t i = 0; i < matrix->cell_count; i++)
        grouped[next[matrix->cells[i].document]++] = matrix->cells[i];
    free(matrix->cells);
    free(next);
    matrix->cells = grouped;
    matrix->cell_capacity = matrix->cell_count;
}

static bool are_numbers_in_order(const Names *names) {
    char number[NUMBER_ROOM];
    for (size_t i = 0; i < names->count; i++) {
        number[format_count(number, i + 1)] = '\0';
        if (strcmp(number, names_text(names, i)) != 0)
            return false;
    }
    return true;
}

static void take_document(CountMatrix *matrix, Documents *block) {
    size_t document = matrix->next_document++, first = block->cells, end = matrix->next_cell;
    while (end < matrix->cell_count && matrix->cells[end].document == document)
        end++;
    documents_reserve(block, 1, end - matrix->next_cell);
    uint64_t length = 0;
    for (; matrix->next_cell < end; matrix->next_cell++) {
        MatrixCell cell = matrix->cells[matrix->next_cell];
        size_t place = matrix->places[cell.word];
        length += cell.count;
        if (place > first && place <= block->cells && block->words[place - 1] == cell.word) {
            block->counts[place - 1] += cell.count;
            continue;
        }
        block->words[block->cells] = cell.word;
        block->counts[block->cells++] = cell.count;
        matrix->places[cell.word] = (uint32_t)block->cells;
    }
    if (matrix->documents.count)
        buffer_add(&block->names, names_text(&matrix->documents, document),
                   names_length(&matrix->documents, document) + 1);
    block->sizes[block->count] = (uint32_t)(block->cells - first);
    block->lengths[block->count++] = length;
}

bool count_matrix_next(CountMatrix *matrix, Documents *block) {
    if (!matrix->places) {
        matrix->places = allocate(matrix->words.count, sizeof *matrix->places);
        if (matrix->shuffled)
            group_by_document(matrix);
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
    free(matrix->cells);
    free(matrix->places);
    *matrix = (CountMatrix){0};
}
