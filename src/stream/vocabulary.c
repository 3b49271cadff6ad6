#include "stream/vocabulary.h"

#include "base/error.h"
#include "stream/fold.h"
#include "stream/table_writer.h"
#include "stream/word_list.h"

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
    reading_format(metadata, 0, "# ", output_buffer(output));
    table_put_header(output, "word\tcount\tdocuments", "", 0);
    table_put_rows(output, count, 3, put_word, &(Listing){words, tallies, order});
}

static void fold_entries(Buffer *listed) {
    Buffer folded = {0};
    for (size_t at = 0, length; at < listed->size; at += length + 1) {
        size_t before = folded.size;
        add_folded(listed->bytes + at, length = strlen(listed->bytes + at), &folded);
        if (folded.size > before)
            buffer_add_byte(&folded, '\0');
    }
    buffer_free(listed);
    *listed = folded;
}

void vocabulary_read(const char *path, bool folds, Names *words, Metadata *history) {
    Buffer listed = {0};
    read_word_list(path, &listed, history);
    if (folds)
        fold_entries(&listed);
    buffer_room(&listed, NAME_OVERREAD);
    names_add_all(words, listed.bytes, listed.size);
    buffer_free(&listed);
    if (!words->count)
        fail("%s lists no words", strcmp(path, "-") == 0 ? "standard input" : path);
}
