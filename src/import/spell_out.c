#include "import/spell_out.h"

#include "base/error.h"
#include "stream/lines.h"
#include "stream/table_writer.h"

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
