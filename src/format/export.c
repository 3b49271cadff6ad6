#include "format/export.h"

#include "base/error.h"
#include "io/lines.h"
#include "table/table_writer.h"

static void add_tokens(Buffer *line, const char *word, size_t length, uint64_t count) {
    for (; count > 0; count--) {
        char *token = buffer_room(line, length + 1);
        for (size_t i = 0; i < length; i++)
            token[i] = (char)((unsigned char)word[i] <= ' ' ? '_' : word[i]);
        token[length] = ' ';
        line->size += length + 1;
    }
}

void write_as_text(Output *output, const Names *words, const Documents *block) {
    for (Document document = {0}; documents_next(block, &document);) {
        if (document.length > MOST_LINE_BYTES / 2)
            fail("a document is too long to write as a line of text; write counts instead");
        for (size_t i = 0; i < document.size; i++)
            add_tokens(output_buffer(output), names_text(words, document.words[i]),
                       names_length(words, document.words[i]), document.counts[i]);
        if (!document.size)
            buffer_add_byte(output_buffer(output), ' ');
        table_end_row(output);
    }
}

void write_as_table(Output *output, const Names *words, const Documents *block) {
    if (!block->before) {
        table_put_name(output, "sample");
        for (size_t j = 0; j < words->count; j++)
            table_put_name(output, names_text(words, j));
        table_end_row(output);
    }
    uint64_t *row = allocate(words->count, sizeof *row);
    char spare[NUMBER_ROOM];
    for (Document document = {0}; documents_next(block, &document);) {
        memset(row, 0, words->count * sizeof *row);
        for (size_t i = 0; i < document.size; i++)
            row[document.words[i]] = document.counts[i];
        table_put_name(output, document_name(&document, spare));
        for (size_t j = 0; j < words->count; j++)
            table_put_count(output, row[j]);
        table_end_row(output);
    }
    free(row);
}

static void put_number(Buffer *buffer, uint64_t number, char after) {
    buffer->size += format_count(buffer_room(buffer, NUMBER_ROOM), number);
    buffer_add_byte(buffer, after);
}

static void write_sizes(Output *output, ExportFormat format, size_t words, DocumentSpool *spool,
                        Documents *block) {
    uint64_t documents = 0, cells = 0;
    while (document_spool_next(spool, block)) {
        documents += block->count;
        cells += block->cells;
    }
    char gap = format == EXPORT_MTX ? ' ' : '\n';
    Buffer *buffer = output_buffer(output);
    // gensim opens only "real" matrices.
    if (format == EXPORT_MTX)
        buffer_add_text(buffer, "%%MatrixMarket matrix coordinate real general\n");
    put_number(buffer, documents, gap);
    put_number(buffer, words, gap);
    put_number(buffer, cells, '\n');
}

static void write_document(Output *output, ExportFormat format, const Document *document) {
    Buffer *buffer = output_buffer(output);
    if (format == EXPORT_LDAC)
        put_number(buffer, document->size, ' ');
    for (size_t i = 0; i < document->size; i++) {
        if (format == EXPORT_LDAC) {
            put_number(buffer, document->words[i], ':');
            put_number(buffer, document->counts[i], ' ');
            continue;
        }
        put_number(buffer, document->number, ' ');
        put_number(buffer, document->words[i] + 1, ' ');
        put_number(buffer, document->counts[i], '\n');
    }
    if (format == EXPORT_LDAC || document->size)
        table_end_row(output);
}

static void put_line(Output *list, const char *name) {
    table_put_name(list, name);
    table_end_row(list);
}

void export_counts(const Invocation *call, ExportFormat format, NameFiles files, const Names *words,
                   DocumentSpool *documents) {
    Output *matrix = output_open(call->output, OUTPUT_REPORT, call->plain);
    Output *word_list =
        companion_open(&(Companion){"--vocab", files.words, ".vocab", OUTPUT_REPORT}, call->output);
    Output *document_list = companion_open(
        &(Companion){"--docs", files.documents, ".docs", OUTPUT_REPORT}, call->output);
    if (!word_list)
        note("this format holds no words; --vocab FILE would save them");

    Documents block = {0};
    char spare[NUMBER_ROOM];
    if (format != EXPORT_LDAC)
        write_sizes(matrix, format, words->count, documents, &block);
    while (document_spool_next(documents, &block))
        for (Document document = {0}; documents_next(&block, &document);) {
            write_document(matrix, format, &document);
            if (document_list)
                put_line(document_list, document_name(&document, spare));
        }
    for (size_t j = 0; word_list && j < words->count; j++)
        put_line(word_list, names_text(words, j));

    Output *const outputs[] = {word_list, document_list, matrix};
    outputs_close(outputs, COUNT_OF(outputs));
    documents_free(&block);
}

static void put_count(Output *output, const char *name, uint64_t count) {
    table_put_name(output, name);
    table_put_count(output, count);
    table_end_row(output);
}

void counts_summary_add(CountsSummary *summary, const Documents *block, size_t word_count) {
    word_totals_add(&summary->totals, block, word_count);
    for (size_t i = 0; i < block->count; i++) {
        uint64_t length = block->lengths[i];
        if (!length)
            continue;
        summary->shortest = summary->n++ ? smaller(summary->shortest, length) : length;
        summary->longest = larger(summary->longest, length);
        summary->length += length;
    }
}

void counts_summary_write(const CountsSummary *summary, const CountsReader *reader,
                          Output *output) {
    const WordTotals *totals = &summary->totals;
    uint64_t occurring = 0;
    for (size_t j = 0; j < totals->capacity; j++)
        occurring += totals->words[j].count > 0;
    table_put_header(output, "measure\tvalue", "", 0);
    put_count(output, "documents", totals->documents);
    put_count(output, "words", reader->words.count);
    put_count(output, "tokens", totals->tokens);
    put_count(output, "cells", totals->cells);
    put_count(output, "empty", totals->empty_documents);
    put_count(output, "shortest", summary->shortest);
    put_count(output, "longest", summary->longest);
    put_count(output, "n", summary->n);
    put_count(output, "p", larger(occurring, (uint64_t)reader->thresholding.p));
    table_put_name(output, "N");
    table_put_real(output, (double)summary->length / (double)larger(summary->n, 1), 9);
    table_end_row(output);
    for (size_t i = 0; i < reader->history.count; i++) {
        table_put_name(output, reader->history.entries[i].key);
        table_put_visible(output, reader->history.entries[i].value);
        table_end_row(output);
    }
}
