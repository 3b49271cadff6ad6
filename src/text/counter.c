#include "text/counter.h"

#include <stdatomic.h>

#include "base/progress.h"
#include "base/threads.h"
#include "stream/input.h"
#include "stream/vocabulary.h"
#include "text/excerpt_cutter.h"
#include "text/text_source.h"

// Reading and delivering are serial, so more workers than this would only hold more memory.
enum { MOST_WORKERS = 8, MOST_HELD_BYTES = 16 << 20 };

typedef struct {
    Tokenizer *tokenizer;
    Buffer chunk;
    Documents block;
    uint32_t *shared; // the number in the output of each of the tokenizer's own words
    size_t mapped, shared_capacity;
    uint64_t unknown_tokens;
    char apart[64]; // keeps two workers off one cache line
} Worker;

typedef struct {
    Worker *worker;
    size_t end; // in the packed bytes
    Buffer excerpts;
} HeldBlock;

typedef struct {
    const CountJob *job;
    WordRules rules;
    TextSource *source;
    Worker workers[MOST_WORKERS];
    CountSummary summary;
    uint64_t surveyed;  // bytes
    uint64_t delivered; // documents

    // While an earlier stage is still making the vocabulary, counting goes on, and is held here.
    bool awaits_vocabulary;
    atomic_bool holds_enough;
    Buffer packed;
    HeldBlock *held;
    size_t held_count, held_capacity;
} Counter;

static bool take_chunk(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    documents_clear(&worker->block);
    return !counter->holds_enough &&
           text_source_next(counter->source, &worker->chunk, &worker->block.names);
}

// Looks up the tokenizer's new words. A vocabulary does not change, so workers can do this side by
// side. Without one they take turns, in the order of the text, and so words are numbered by their
// first occurrence whichever worker had which chunk.
static void map_new_words(const CountJob *job, Worker *worker) {
    enum { AHEAD = 8 };
    const Names *own = tokenizer_entries(worker->tokenizer);
    size_t count;
    const uint32_t *met = tokenizer_words(worker->tokenizer, &count);
    RESERVE(worker->shared, worker->shared_capacity, own->count);
    for (; worker->mapped < count; worker->mapped++) {
        uint32_t word = met[worker->mapped];
        names_expect(job->words, own, met[smaller(worker->mapped + AHEAD, count - 1)]);
        worker->shared[word] = job->vocabulary ? names_find_from(job->words, own, word)
                                               : names_add_from(job->words, own, word);
    }
}

static void renumber(const CountJob *job, Worker *worker, Documents *block) {
    size_t cells = block->cells;
    map_new_words(job, worker);
    documents_renumber(block, worker->shared);
    if (block->cells < cells)
        worker->unknown_tokens += documents_recount(block);
}

static void count_chunk(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    if (!worker->tokenizer)
        worker->tokenizer = tokenizer_new(&counter->rules);
    if (counter->job->census)
        tokenizer_survey(worker->tokenizer, &worker->chunk);
    else
        tokenize(worker->tokenizer, &worker->chunk, &worker->block);
    if (counter->job->vocabulary && !counter->awaits_vocabulary)
        renumber(counter->job, worker, &worker->block);
}

static void pass_on(Counter *counter, Documents *block) {
    CountSummary *summary = &counter->summary;
    block->before = summary->documents;
    summary->documents += block->count;
    for (size_t i = 0; i < block->count; i++)
        summary->empty_documents += !block->sizes[i];
    counter->job->sink(counter->job->context, block);
    progress_show("documents", (double)summary->documents, 0);
}

static void deliver_block(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    if (counter->job->census) {
        progress_show("megabytes", (double)(counter->surveyed += worker->chunk.size) / 1e6, 0);
        return;
    }
    if (counter->job->keeps_excerpts)
        cut_excerpts(&worker->chunk, counter->delivered, &worker->block.excerpts);
    counter->delivered += worker->block.count;
    if (counter->awaits_vocabulary) {
        documents_pack(&worker->block, &counter->packed);
        RESERVE(counter->held, counter->held_capacity, counter->held_count + 1);
        counter->held[counter->held_count++] =
            (HeldBlock){worker, counter->packed.size, worker->block.excerpts};
        worker->block.excerpts = (Buffer){0};
        counter->holds_enough = counter->packed.size >= MOST_HELD_BYTES;
        return;
    }
    if (!counter->job->vocabulary)
        renumber(counter->job, worker, &worker->block);
    pass_on(counter, &worker->block);
}

static void release_held(Counter *counter) {
    Documents *block = &counter->workers[0].block;
    for (size_t i = 0, start = 0; i < counter->held_count; start = counter->held[i++].end) {
        documents_unpack(block, counter->packed.bytes + start, counter->held[i].end - start);
        buffer_free(&block->excerpts);
        block->excerpts = counter->held[i].excerpts;
        renumber(counter->job, counter->held[i].worker, block);
        pass_on(counter, block);
    }
    buffer_free(&counter->packed);
    free(counter->held);
    counter->awaits_vocabulary = false;
    counter->holds_enough = false;
}

static void retire(const CountJob *job, Worker *worker, TokenTally *tokens) {
    if (worker->tokenizer) {
        if (job->census)
            tokenizer_end_survey(worker->tokenizer, job->words, job->census);
        tokenizer_add_tally(worker->tokenizer, tokens);
        tokenizer_free(worker->tokenizer);
    }
    tokens->unknown += worker->unknown_tokens;
    buffer_free(&worker->chunk);
    documents_free(&worker->block);
    free(worker->shared);
}

CountSummary count_text(const CountJob *job) {
    static const OrderedWork steps = {take_chunk, count_chunk, deliver_block};
    size_t workers = smaller((size_t)thread_count(), MOST_WORKERS);
    Counter counter = {job,
                       word_rules_new(job->options->raw, job->options->stop, job->options->stem),
                       text_source_open(job->paths, job->options),
                       .awaits_vocabulary = job->vocabulary && input_would_wait(job->vocabulary)};
    if (counter.awaits_vocabulary) {
        run_in_order(&steps, &counter, (workers + 1) / 2); // the earlier stage is at work too
        dismiss_threads();
    }
    if (job->vocabulary)
        vocabulary_read(job->vocabulary, counter.rules.folds, job->words, job->history);
    metadata_add(job->history, "command", job->command);
    release_held(&counter);
    run_in_order(&steps, &counter, workers);
    dismiss_threads();
    for (size_t i = 0; i < workers; i++)
        retire(job, &counter.workers[i], &counter.summary.tokens);
    if (job->census)
        counter.summary.documents = job->census->documents;
    counter.summary.tokens.kept -= counter.summary.tokens.unknown;
    text_source_close(counter.source);
    word_rules_free(&counter.rules);
    return counter.summary;
}
