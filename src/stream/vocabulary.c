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
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a cell has a word
        *word = (WordTally){word->count + count, word->documents + 1};
        tokens += count;
    }
    for (size_t i = 0; i < block->count; i++)
        tallies->empty_documents += block->sizes[i] == 0;
    tallies->documents += block->count;
    tallies->cells += block->cells;
    tallies->tokens += tokens;
}

Tallies tally_counts(CountsReader *reader) {
    Tallies tallies = {0};
    Documents block = {0};
    while (counts_read(reader, &block))
        tallies_add(&tallies, &block, reader->words.count);
    RESERVE_ZEROED(tallies.words, tallies.capacity, reader->words.count);
    documents_free(&block);
    return tallies;
}

void tallies_free(Tallies *tallies) {
    free(tallies->words);
    *tallies = (Tallies){0};
}

typedef struct {
    const Names *words;
    const Tallies *tallies;
    const uint32_t *order;
} Listing;

static void put_word(Output *output, size_t row, const void *context) {
    const Listing *listing = context;
    uint32_t word = listing->order[row];
    table_put_name(output, names_text(listing->words, word));
    table_put_count(output, listing->tallies->words[word].count);
    table_put_count(output, listing->tallies->words[word].documents);
}

void vocabulary_write(Output *output, const Metadata *metadata, const Names *words,
                      const Tallies *tallies, const uint32_t *order, size_t count) {
    table_begin(output, KIND_VOCABULARY, metadata);
    table_put_header(output, "word\tcount\tdocuments", "", 0);
    table_put_rows(output, count, 3, put_word, &(Listing){words, tallies, order});
}

void vocabulary_read(const char *path, Names *words, Metadata *history) {
    TableReader *table = table_open_any(input_open(path), KIND_VOCABULARY);
    if (table->kind != KIND_VOCABULARY && table->kind != KIND_UNKNOWN)
        fail_wrong_kind(lines_name(table->lines), table->kind, KIND_VOCABULARY);
    // `cut -f1` of a vocabulary leaves its header behind as a lone "word".
    if (table->ours && !table->header.count && strcmp(table->fields[0].text, "word") == 0)
        table_next(table);
    Buffer listed = {0};
    while (table_next(table)) {
        Field word = trimmed(table_name(table, 0));
        buffer_add(&listed, word.text, word.length);
        if (word.length)
            buffer_add_byte(&listed, '\0');
    }
    buffer_room(&listed, NAME_OVERREAD);
    names_add_all(words, listed.bytes, listed.size);
    buffer_free(&listed);
    if (!words->count)
        fail("%s lists no words", lines_name(table->lines));
    metadata_inherit(history, &table->metadata);
    table_close(table);
}
