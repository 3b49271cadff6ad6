#include "import/export.h"

#include "stream/companion.h"
#include "stream/table_writer.h"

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
