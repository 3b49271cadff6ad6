#include "text/phrases/joiner.h"

#include "text/phrases/phrase_list.h"

typedef struct JoinerWord {
    uint32_t tally;  // in the current document
    uint32_t output; // its number there, once `is_placed`
    bool is_placed, begins_phrase, ends_phrase;
} JoinerWord;

static void cover_words(PhraseJoiner *joiner) {
    RESERVE_ZEROED(joiner->words, joiner->word_capacity, joiner->met->count + 1);
}

void phrase_joiner_learn(PhraseJoiner *joiner, const StreamHeader *phrases) {
    size_t position = 0;
    for (const char *phrase; (phrase = next_phrase(phrases, &position));) {
        char *text = copy_text(phrase), *space = strchr(text, ' ');
        WordPair pair = {names_add(joiner->met, text, (size_t)(space - text)), 0};
        pair.second = names_add(joiner->met, space + 1, strlen(space + 1));
        *space = PHRASE_JOINT;
        uint32_t whole = names_add(joiner->met, text, strlen(text));
        if (!pair_table_find(&joiner->phrases, pair))
            pair_table_add(&joiner->phrases, pair, (uint64_t)whole + 1);
        cover_words(joiner);
        joiner->words[pair.first].begins_phrase = true;
        joiner->words[pair.second].ends_phrase = true;
        free(text);
    }
}

// The number of the phrase that begins at `item`, plus one; or 0.
static uint64_t phrase_at(const PhraseJoiner *joiner, const uint32_t *item) {
    if (item[1] >= SEQUENCE_BREAK ||
        !(joiner->words[item[0]].begins_phrase & joiner->words[item[1]].ends_phrase))
        return 0;
    return pair_table_find(&joiner->phrases, (WordPair){item[0], item[1]});
}

// Lists the document's words at their first occurrences. Returns where the next document begins.
static const uint32_t *tally_document(PhraseJoiner *joiner, const uint32_t *item,
                                      Documents *block) {
    for (; *item != DOCUMENT_END; item++) {
        if (*item == SEQUENCE_BREAK)
            continue;
        uint64_t phrase = phrase_at(joiner, item);
        uint32_t word = phrase ? (uint32_t)(phrase - 1) : *item;
        item += phrase != 0;
        joiner->joined += phrase != 0;
        block->words[block->cells] = word;
        block->cells += joiner->words[word].tally++ == 0;
    }
    return item + 1;
}

static void end_document(PhraseJoiner *joiner, Documents *block, size_t first, uint64_t *dropped) {
    size_t kept = first;
    uint64_t length = 0;
    for (size_t cell = first; cell < block->cells; cell++) {
        uint32_t number = block->words[cell];
        JoinerWord *word = &joiner->words[number];
        if (!word->is_placed)
            word->output = joiner->is_fixed ? names_find_from(joiner->output, joiner->met, number)
                                            : names_add_from(joiner->output, joiner->met, number);
        word->is_placed = true;
        block->words[kept] = word->output;
        block->counts[kept] = word->tally;
        kept += word->output != NO_NAME;
        *(word->output == NO_NAME ? dropped : &length) += word->tally;
        word->tally = 0;
    }
    block->cells = kept;
    documents_reserve(block, 1, 0);
    block->sizes[block->count] = (uint32_t)(kept - first);
    block->lengths[block->count++] = length;
}

uint64_t join_and_count(PhraseJoiner *joiner, const Sequence *sequence, Documents *block) {
    uint64_t dropped = 0;
    cover_words(joiner);
    documents_reserve(block, 0, sequence->count);
    for (const uint32_t *item = sequence->items; item < sequence->items + sequence->count;) {
        size_t first = block->cells;
        item = tally_document(joiner, item, block);
        end_document(joiner, block, first, &dropped);
    }
    return dropped;
}

void phrase_joiner_free(PhraseJoiner *joiner) {
    pair_table_free(&joiner->phrases);
    free(joiner->words);
}
