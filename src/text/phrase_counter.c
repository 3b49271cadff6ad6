#include "text/counting.h"

#include "base/log.h"
#include "base/threads.h"
#include "model/spool.h"
#include "text/excerpts.h"
#include "text/phrases/finder.h"
#include "text/phrases/joiner.h"
#include "text/phrases/phrase_list.h"

typedef struct {
    Tokenizer *tokenizer;
    TextChunk chunk;
    Sequence sequence;
    size_t documents;
    uint32_t *shared; // the number among all words met of each of the tokenizer's own
    size_t mapped, shared_capacity;
    char apart[64]; // keeps two workers off one cache line
} Worker;

typedef struct {
    Counting *counting;
    Worker workers[MOST_WORKERS];
    size_t early_taken;
    uint64_t documents, unknown_tokens;
    Names met;
    Documents block;
    PhraseJoiner joiner;
    PhraseFinder *finder; // NULL if the phrases are known
    Spool spool;          // the sequences, until they are
} PhraseCounter;

// In the spool these sizes come before a chunk's items, names and excerpts.
typedef struct {
    size_t items, names, excerpts;
} Sizes;

static bool take_chunk(void *context, size_t number) {
    PhraseCounter *counter = context;
    Counting *counting = counter->counting;
    TextChunk *chunk = &counter->workers[number].chunk;
    if (counter->early_taken == counting->early_count)
        return text_source_next(counting->source, &chunk->text, &chunk->names);
    text_chunk_free(chunk);
    *chunk = counting->early[counter->early_taken++];
    return true;
}

static void order_chunk(void *context, size_t number) {
    PhraseCounter *counter = context;
    Worker *worker = &counter->workers[number];
    if (!worker->tokenizer)
        worker->tokenizer = tokenizer_new(&counter->counting->rules);
    worker->documents =
        tokenize_in_order(worker->tokenizer, &worker->chunk.text, &worker->sequence);
}

// Workers take turns at this, so words are numbered by their first occurrence in the text.
static void renumber(Worker *worker, Names *met) {
    const Names *own = tokenizer_entries(worker->tokenizer);
    size_t count;
    const uint32_t *words = tokenizer_words(worker->tokenizer, &count);
    RESERVE(worker->shared, worker->shared_capacity, own->count + 1);
    for (; worker->mapped < count; worker->mapped++)
        worker->shared[words[worker->mapped]] = names_add_from(met, own, words[worker->mapped]);
    uint32_t *items = worker->sequence.items;
    for (size_t i = 0; i < worker->sequence.count; i++)
        if (items[i] < SEQUENCE_BREAK)
            items[i] = worker->shared[items[i]];
}

static void count_sequence(PhraseCounter *counter, const Sequence *sequence) {
    counter->unknown_tokens += join_and_count(&counter->joiner, sequence, &counter->block);
    pass_on(counter->counting, &counter->block);
}

static void put_aside(Spool *spool, const Sequence *sequence, const Documents *block) {
    Sizes sizes = {sequence->count, block->names.size, block->excerpts.size};
    spool_append(spool, &sizes, sizeof sizes);
    spool_append(spool, sequence->items, sizes.items * sizeof *sequence->items);
    spool_append(spool, block->names.bytes, sizes.names);
    spool_append(spool, block->excerpts.bytes, sizes.excerpts);
}

static void deliver_sequence(void *context, size_t number) {
    PhraseCounter *counter = context;
    Worker *worker = &counter->workers[number];
    Documents *block = &counter->block;
    documents_clear(block);
    buffer_add(&block->names, worker->chunk.names.bytes, worker->chunk.names.size);
    if (counter->counting->job->keeps_excerpts)
        cut_excerpts(&worker->chunk.text, counter->documents, &block->excerpts);
    sample_chunk(&counter->counting->sample, &worker->chunk.text);
    counter->documents += worker->documents;
    renumber(worker, &counter->met);
    if (!counter->finder) {
        count_sequence(counter, &worker->sequence);
        return;
    }
    phrase_finder_add(counter->finder, &worker->sequence, counter->met.count);
    put_aside(&counter->spool, &worker->sequence, block);
    progress_show("documents", (double)counter->documents, 0);
}

static void take_back(const Spool *spool, uint64_t *at, void *bytes, size_t size) {
    spool_read(spool, *at, bytes, size);
    *at += size;
}

static void count_spooled(PhraseCounter *counter) {
    const Spool *spool = &counter->spool;
    Documents *block = &counter->block;
    Sequence sequence = {0};
    for (uint64_t at = 0; at < spool->size;) {
        Sizes sizes;
        take_back(spool, &at, &sizes, sizeof sizes);
        documents_clear(block);
        RESERVE(sequence.items, sequence.capacity, sizes.items);
        take_back(spool, &at, sequence.items, sizes.items * sizeof *sequence.items);
        take_back(spool, &at, buffer_room(&block->names, sizes.names), sizes.names);
        take_back(spool, &at, buffer_room(&block->excerpts, sizes.excerpts), sizes.excerpts);
        sequence.count = sizes.items;
        block->names.size = sizes.names;
        block->excerpts.size = sizes.excerpts;
        count_sequence(counter, &sequence);
    }
    free(sequence.items);
}

static void retire(Worker *worker, TokenTally *tokens) {
    if (worker->tokenizer) {
        tokenizer_add_tally(worker->tokenizer, tokens);
        tokenizer_free(worker->tokenizer);
    }
    text_chunk_free(&worker->chunk);
    free(worker->sequence.items);
    free(worker->shared);
}

void count_with_phrases(Counting *counting) {
    static const OrderedWork steps = {take_chunk, order_chunk, deliver_sequence};
    const CountJob *job = counting->job;
    TokenTally *tokens = &counting->summary.tokens;
    PhraseCounter counter = {counting,
                             .joiner = {&counter.met, job->words, .is_fixed = counting->is_fixed}};
    counting->rules.marks_breaks = true;
    if (has_phrases(job->history))
        phrase_joiner_learn(&counter.joiner, job->history);
    else
        counter.finder = phrase_finder_new();
    run_in_order(&steps, &counter, counting->workers);
    dismiss_threads();
    for (size_t i = 0; i < counting->workers; i++)
        retire(&counter.workers[i], tokens);
    if (counter.finder) {
        phrase_finder_finish(counter.finder, &counter.met, phrase_count(job->options),
                             phrase_threshold(job->options), job->history);
        phrase_joiner_learn(&counter.joiner, job->history);
        count_spooled(&counter);
    }
    counting->summary.phrases = counter.joiner.phrases.count;
    counting->summary.joins_phrases = true;
    tokens->joined = counter.joiner.joined;
    tokens->unknown = counter.unknown_tokens;
    tokens->kept -= tokens->joined;
    phrase_joiner_free(&counter.joiner);
    spool_free(&counter.spool);
    documents_free(&counter.block);
    names_free(&counter.met);
}
