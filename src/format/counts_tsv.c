#include "format/counts_tsv.h"

#include <inttypes.h>

#include "base/error.h"
#include "base/escape.h"
#include "format/table_reader.h"
#include "table/table_writer.h"

// The readers of counts know of no budget, so they keep little, and the rest goes to a spool.
enum { CELL_ROOM = 8 << 20 };

static const char *take_count(const char *text, uint64_t *value) {
    size_t length = text ? strcspn(text, " ") : 0;
    return length && text[length] && parse_count(text, length, value) ? text + length + 1 : NULL;
}

typedef struct {
    uint64_t position, length;
    uint32_t document;
} Declaration;

static int by_position(const void *left, const void *right) {
    const Declaration *a = left, *b = right;
    if (a->position != b->position)
        return a->position < b->position ? -1 : 1;
    return a->document < b->document ? -1 : 1;
}

// Declared documents get the first numbers, in the order of their lines.
static Declaration *read_declarations(const TableReader *table, Names *documents) {
    Declaration *declared = allocate(table->comments.count, sizeof *declared);
    for (size_t i = 0; i < table->comments.count; i++) {
        const HeaderEntry *entry = &table->comments.entries[i];
        if (strcmp(entry->key, "document") != 0)
            continue;
        Declaration *next = &declared[documents->count];
        const char *name = take_count(take_count(entry->value, &next->position), &next->length);
        next->document = (uint32_t)documents->count;
        if (!name || !*name || names_add(documents, name, strlen(name)) != next->document)
            fail("%s: '# document: %.80s' is not a position, a length and a new name",
                 lines_name(table->lines), entry->value);
    }
    return declared;
}

static void move_rows(CellWalk *block, void *places) {
    for (size_t i = 0; i < block->count; i++)
        block->rows[i] = ((const uint32_t *)places)[block->rows[i]];
}

// Declared documents go to their positions; the others fill the gaps as they first appeared.
static void put_in_order(TsvCounts *counts, Declaration *declared, size_t declared_count) {
    CountMatrix *matrix = &counts->matrix;
    size_t total = matrix->documents.count, next_declared = 0, next_other = declared_count;
    uint32_t *places = allocate(total, sizeof *places);
    Names ordered = {0};
    qsort(declared, declared_count, sizeof *declared, by_position);
    for (size_t place = 0; place < total; place++) {
        bool is_declared = next_declared < declared_count &&
                           (next_other == total || declared[next_declared].position <= place + 1);
        if (is_declared)
            counts->lengths[place] = declared[next_declared].length;
        size_t document = is_declared ? declared[next_declared++].document : next_other++;
        places[document] = names_add_from(&ordered, &matrix->documents, document);
    }
    cells_change(&matrix->store, move_rows, places);
    names_free(&matrix->documents);
    matrix->documents = ordered;
    free(places);
}

void tsv_counts_read(TsvCounts *counts, Input *input) {
    TableReader *table = table_open(input, KIND_COUNTS);
    CountMatrix *matrix = &counts->matrix;
    Declaration *declared = read_declarations(table, &matrix->documents);
    size_t declared_count = matrix->documents.count;
    matrix->store.spool.budget = CELL_ROOM;
    while (table_next(table)) {
        Field name = table_name(table, 0);
        uint32_t document = names_add(&matrix->documents, name.text, name.length);
        name = table_name(table, 1);
        uint32_t word = names_add(&matrix->words, name.text, name.length);
        uint64_t count = table_count(table, 2);
        if ((matrix->tokens += count) > MOST_COUNT)
            lines_fail(table->lines, "the counts add up to more than the limit of 2^53");
        if (count)
            cells_add(&matrix->store, document, word, (double)count);
    }
    matrix->document_count = matrix->documents.count;
    counts->lengths = allocate(matrix->document_count, sizeof *counts->lengths);
    if (declared_count)
        put_in_order(counts, declared, declared_count);
    counts->header = table->comments;
    table->comments = (StreamHeader){0};
    free(declared);
    table_close(table);
}

bool tsv_counts_next(TsvCounts *counts, Documents *block) {
    if (!count_matrix_next(&counts->matrix, block))
        return false;
    for (size_t i = 0; i < block->count; i++)
        block->lengths[i] = larger(block->lengths[i], counts->lengths[block->before + i]);
    return true;
}

void tsv_counts_free(TsvCounts *counts) {
    count_matrix_free(&counts->matrix);
    stream_header_free(&counts->header);
    free(counts->lengths);
    *counts = (TsvCounts){0};
}

static void declare(Output *output, const Document *document, const char *name) {
    buffer_format(output_buffer(output), "# document: %" PRIu64 " %" PRIu64 " ", document->number,
                  document->length);
    add_escaped(output_buffer(output), name);
    buffer_add_byte(output_buffer(output), '\n');
    output_drain(output);
}

static void write_rows(Output *output, const Names *words, const Document *document) {
    char spare[NUMBER_ROOM];
    const char *name = document_name(document, spare);
    for (size_t i = 0; i < document->size; i++) {
        table_put_name(output, name);
        table_put_name(output, names_text(words, document->words[i]));
        table_put_count(output, document->counts[i]);
        table_end_row(output);
    }
}

// Rows are told apart by name alone, so two documents of one name would be read back as one.
static void require_distinct_names(DocumentSpool *documents, Documents *block) {
    bool any_named = false;
    while (document_spool_next(documents, block))
        any_named |= block->names.size > 0;
    Names seen = {0};
    char spare[NUMBER_ROOM];
    while (any_named && document_spool_next(documents, block))
        for (Document document = {0}; documents_next(block, &document);) {
            const char *name = document_name(&document, spare);
            if (names_add(&seen, name, strlen(name)) + 1 != document.number)
                fail("two documents are named '%.80s', and TSV would merge them; keep the counts "
                     "binary, or rename one",
                     name);
        }
    names_free(&seen);
}

void tsv_counts_write(Output *output, const Names *words, const StreamHeader *header,
                      DocumentSpool *documents) {
    Documents block = {0};
    char spare[NUMBER_ROOM];
    require_distinct_names(documents, &block);
    table_begin(output, KIND_COUNTS, header);
    reading_format(header, 0, "# ", output_buffer(output));
    while (document_spool_next(documents, &block))
        for (Document document = {0}; documents_next(&block, &document);)
            if (!document.size || document_tokens(&document) != document.length)
                declare(output, &document, document_name(&document, spare));
    table_put_header(output, "doc\tword\tcount", "", 0);
    while (document_spool_next(documents, &block))
        for (Document document = {0}; documents_next(&block, &document);)
            write_rows(output, words, &document);
    documents_free(&block);
}
