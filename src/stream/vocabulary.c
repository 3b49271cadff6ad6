#include "stream/vocabulary.h"

#include "base/error.h"
#include "stream/table_reader.h"
#include "stream/table_writer.h"

void tallies_add(Tallies *tallies, const Documents *block, size_t word_count) {
    RESERVE_ZEROED(tallies->words, tallies->capacity, word_count);
    WordTally *words = tallies->words;
    uint64_t tokens = 0;
    for (size_t cell = 0, cells = block->cells; cell < cells; cell++) {
        uint64_t count = block->counts[cell];
        WordTally *word = &words[block->words[cell]];
        *word = (WordTally){word->count + count, word->documents + 1};
        tokens += count;
    }
    for (size_t i = 0; i < block->count; i++)
        tallies->empty_documents += block->sizes[i] == 0;
    tallies->documents += block->count;
    tallies->cells += block->cells;
    tallies->tokens += tokens;
}

void tallies_free(Tallies *tallies) {
    free(tallies->words);
    *tallies = (Tallies){0};
}

void vocabulary_write(Output *output, const Metadata *metadata, const Names *words,
                      const Tallies *tallies, const uint32_t *order, size_t count) {
    table_begin(output, KIND_VOCABULARY, metadata);
    table_put_header(output, "word\tcount\tdocuments", "", 0);
    for (size_t i = 0; i < count; i++) {
        table_put_name(output, names_text(words, order[i]));
        table_put_count(output, tallies->words[order[i]].count);
        table_put_count(output, tallies->words[order[i]].documents);
        table_end_row(output);
    }
}

static Field without_margins(Field name) {
    size_t margin = strspn(name.text, " ");
    name = (Field){name.text + margin, name.length - margin};
    while (name.length && name.text[name.length - 1] == ' ')
        name.length--;
    return name;
}

void vocabulary_read(const char *path, Names *words, Metadata *history) {
    TableReader *table = table_open_any(input_open(path), KIND_VOCABULARY);
    if (table->kind != KIND_VOCABULARY && table->kind != KIND_UNKNOWN)
        fail_wrong_kind(lines_name(table->lines), table->kind, KIND_VOCABULARY);
    // `cut -f1` of a vocabulary leaves its header behind as a lone "word".
    if (table->ours && !table->header.count && strcmp(table->fields[0].text, "word") == 0)
        table_next(table);
    while (table_next(table)) {
        Field word = without_margins(table_name(table, 0));
        names_add(words, word.text, word.length);
    }
    if (!words->count)
        fail("%s lists no words", lines_name(table->lines));
    metadata_inherit(history, &table->metadata);
    table_close(table);
}
