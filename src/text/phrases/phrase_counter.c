#include "text/phrases/phrase_counter.h"

#include "model/spool.h"
#include "text/phrases/finder.h"
#include "text/phrases/pair_table.h"
#include "text/phrases/phrase_list.h"

typedef struct {
    uint32_t tally;  // in the current document
    uint32_t number; // in the output, once `is_numbered`
    bool is_numbered, begins_phrase, ends_phrase;
} InputWord;

struct PhraseCounter {
    PhraseJob job;
    PairTable phrases; // each one's number among the input words, plus one
    InputWord *words;
    size_t word_capacity;
    Documents block;
    uint64_t joined;      // tokens
    PhraseFinder *finder; // NULL if the phrases were known from the start
    Spool waiting;
};

static void reserve_words(PhraseCounter *counter) {
    RESERVE_ZEROED(counter->words, counter->word_capacity, counter->job.input_words->count + 1);
}

static void load_phrases(PhraseCounter *counter) {
    Names *words = counter->job.input_words;
    size_t position = 0;
    for (const char *phrase; (phrase = next_phrase(counter->job.header, &position));) {
        char *text = copy_text(phrase), *space = strchr(text, ' ');
        WordPair pair = {names_add(words, text, (size_t)(space - text)), 0};
        pair.second = names_add(words, space + 1, strlen(space + 1));
        *space = PHRASE_DELIMITER;
        uint32_t whole = names_add(words, text, strlen(text));
        if (!pair_table_find(&counter->phrases, pair))
            pair_table_add(&counter->phrases, pair, (uint64_t)whole + 1);
        reserve_words(counter);
        counter->words[pair.first].begins_phrase = true;
        counter->words[pair.second].ends_phrase = true;
        free(text);
    }
}

// The number of the phrase that begins at `item`, plus one; or 0.
static uint64_t phrase_at(const PhraseCounter *counter, const uint32_t *item) {
    if (item[1] >= SEQUENCE_BREAK ||
        !(counter->words[item[0]].begins_phrase & counter->words[item[1]].ends_phrase))
        return 0;
    return pair_table_find(&counter->phrases, (WordPair){item[0], item[1]});
}

// Lists the document's words at their first occurrences. Returns where the next document begins.
static const uint32_t *tally_document(PhraseCounter *counter, const uint32_t *item) {
    Documents *block = &counter->block;
    for (; *item != DOCUMENT_END; item++) {
        if (*item == SEQUENCE_BREAK)
            continue;
        uint64_t phrase = phrase_at(counter, item);
        uint32_t word = phrase ? (uint32_t)(phrase - 1) : *item;
        item += phrase != 0;
        counter->joined += phrase != 0;
        block->words[block->cells] = word;
        block->cells += counter->words[word].tally++ == 0;
    }
    return item + 1;
}

// Gives the cells from `first` on their counts, and their numbers in the output.
static void end_document(PhraseCounter *counter, size_t first) {
    const PhraseJob *job = &counter->job;
    Documents *block = &counter->block;
    size_t kept = first;
    uint64_t length = 0;
    for (size_t cell = first; cell < block->cells; cell++) {
        uint32_t input = block->words[cell];
        InputWord *word = &counter->words[input];
        if (!word->is_numbered)
            word->number = job->is_fixed
                               ? names_find_from(job->output_words, job->input_words, input)
                               : names_add_from(job->output_words, job->input_words, input);
        word->is_numbered = true;
        block->words[kept] = word->number;
        block->counts[kept] = word->tally;
        kept += word->number != NO_NAME;
        length += word->tally;
        word->tally = 0;
    }
    block->cells = kept;
    documents_reserve(block, 1, 0);
    block->sizes[block->count] = (uint32_t)(kept - first);
    block->lengths[block->count++] = length;
}

// A sequence with its documents' names and excerpts. In the spool, these sizes come before the
// three.
typedef struct {
    size_t items, names, excerpts;
} Sizes;

static void count_sequence(PhraseCounter *counter, Sizes sizes, const uint32_t *items,
                           const char *names, const char *excerpts) {
    Documents *block = &counter->block;
    documents_clear(block);
    buffer_add(&block->names, names, sizes.names);
    buffer_add(&block->excerpts, excerpts, sizes.excerpts);
    reserve_words(counter);
    documents_reserve(block, 0, sizes.items);
    for (const uint32_t *item = items; item < items + sizes.items;) {
        size_t first = block->cells;
        item = tally_document(counter, item);
        end_document(counter, first);
    }
    counter->job.sink(counter->job.context, block);
}

PhraseCounter *phrase_counter_new(PhraseJob job) {
    PhraseCounter *counter = allocate(1, sizeof *counter);
    counter->job = job;
    if (has_phrases(job.header))
        load_phrases(counter);
    else
        counter->finder = phrase_finder_new();
    return counter;
}

// The names and excerpts are padded, so that the next sequence's items are aligned.
static size_t padding(Sizes sizes) {
    return round_up(sizes.names + sizes.excerpts, sizeof(uint32_t)) - sizes.names - sizes.excerpts;
}

void phrase_counter_add(PhraseCounter *counter, const Sequence *sequence, const Buffer *names,
                        const Buffer *excerpts) {
    Sizes sizes = {sequence->count, names->size, excerpts->size};
    if (!counter->finder) {
        count_sequence(counter, sizes, sequence->items, names->bytes, excerpts->bytes);
        return;
    }
    phrase_finder_add(counter->finder, sequence, counter->job.input_words->count);
    Buffer *record = spool_begin_piece(&counter->waiting);
    buffer_add(record, &sizes, sizeof sizes);
    buffer_add(record, sequence->items, sizes.items * sizeof *sequence->items);
    buffer_add(record, names->bytes, sizes.names);
    buffer_add(record, excerpts->bytes, sizes.excerpts);
    buffer_add(record, &(uint32_t){0}, padding(sizes));
    spool_end_piece(&counter->waiting);
}

static void count_waiting(PhraseCounter *counter) {
    const Spool *spool = &counter->waiting;
    SpoolWindow window = {0};
    for (uint64_t at = 0; at < spool->size;) {
        Sizes sizes;
        spool_read(spool, at, &sizes, sizeof sizes);
        size_t size =
            sizes.items * sizeof(uint32_t) + sizes.names + sizes.excerpts + padding(sizes);
        const uint32_t *items = spool_view(spool, at + sizeof sizes, size, &window);
        const char *names = (const char *)(items + sizes.items);
        count_sequence(counter, sizes, items, names, names + sizes.names);
        at += sizeof sizes + size;
    }
    buffer_free(&window.bytes);
}

size_t phrase_counter_finish(PhraseCounter *counter, TokenTally *tokens) {
    const PhraseJob *job = &counter->job;
    if (counter->finder) {
        phrase_finder_finish(counter->finder, job->input_words, job->least_count, job->threshold,
                             job->header);
        load_phrases(counter);
        count_waiting(counter);
    }
    size_t phrases = counter->phrases.count;
    tokens->joined += counter->joined;
    pair_table_free(&counter->phrases);
    free(counter->words);
    documents_free(&counter->block);
    spool_free(&counter->waiting);
    free(counter);
    return phrases;
}
