#include "text/counting.h"

#include <stdatomic.h>

#include "base/log.h"
#include "base/threads.h"
#include "io/input.h"
#include "text/excerpts.h"

enum { MOST_HELD_BYTES = 48 << 20 };

typedef struct {
    Tokenizer *tokenizer;
    Buffer chunk;
    Documents block;
    size_t mapped; // how many of the tokenizer's words are placed
    uint64_t unknown_tokens;
    char apart[64]; // keeps two workers off one cache line
} Worker;

typedef struct {
    Worker *worker;
    size_t end; // in the packed bytes
} HeldBlock;

typedef struct {
    Counting *counting;
    Worker workers[MOST_WORKERS];
    uint64_t surveyed; // bytes

    // While an earlier stage is still making the vocabulary, counting goes on, and is held here.
    // There is a block for each of the early chunks.
    bool awaits_vocabulary;
    atomic_bool holds_enough;
    Buffer packed;
    HeldBlock *held;
    size_t held_capacity, held_text;
} Counter;

static bool take_chunk(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    documents_clear(&worker->block);
    return !counter->holds_enough &&
           text_source_next(counter->counting->source, &worker->chunk, &worker->block.names);
}

// Looks up the tokenizer's new words. A vocabulary does not change, so workers can do this side by
// side. Without one they take turns, in the order of the text, and so words are numbered by their
// first occurrence whichever worker had which chunk.
static void map_new_words(const Counting *counting, Worker *worker) {
    enum { AHEAD = 8 };
    const CountJob *job = counting->job;
    const Names *own = tokenizer_entries(worker->tokenizer);
    size_t count;
    const uint32_t *met = tokenizer_words(worker->tokenizer, &count);
    for (; worker->mapped < count; worker->mapped++) {
        uint32_t word = met[worker->mapped];
        names_expect(job->words, own, met[smaller(worker->mapped + AHEAD, count - 1)]);
        tokenizer_place(worker->tokenizer, word,
                        counting->is_fixed ? names_find_from(job->words, own, word)
                                           : names_add_from(job->words, own, word));
    }
}

static void renumber(const Counting *counting, Worker *worker, Documents *block) {
    size_t cells = block->cells;
    map_new_words(counting, worker);
    tokenizer_renumber(worker->tokenizer, block);
    if (block->cells < cells)
        worker->unknown_tokens += documents_recount(block);
}

static void count_chunk(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    if (!worker->tokenizer)
        worker->tokenizer = tokenizer_new(&counter->counting->rules);
    if (counter->counting->job->census)
        tokenizer_survey(worker->tokenizer, &worker->chunk);
    else
        tokenize(worker->tokenizer, &worker->chunk, &worker->block);
    if (counter->counting->is_fixed && !counter->awaits_vocabulary)
        renumber(counter->counting, worker, &worker->block);
}

static void hold(Counter *counter, Worker *worker) {
    Counting *counting = counter->counting;
    size_t number = counting->early_count++;
    documents_pack(&worker->block, &counter->packed);
    RESERVE(counter->held, counter->held_capacity, number + 1);
    RESERVE(counting->early, counting->early_capacity, number + 1);
    counter->held[number] = (HeldBlock){worker, counter->packed.size};
    counting->early[number] = (TextChunk){worker->chunk, worker->block.names};
    counter->held_text += worker->chunk.capacity;
    counter->holds_enough = counter->packed.size + counter->held_text >= MOST_HELD_BYTES;
    worker->chunk = worker->block.names = (Buffer){0};
}

static void finish_block(Counting *counting, const Buffer *chunk, Documents *block) {
    sample_chunk(&counting->sample, chunk);
    if (counting->job->keeps_excerpts)
        cut_excerpts(chunk, counting->summary.documents, &block->excerpts);
    pass_on(counting, block);
}

static void deliver_block(void *context, size_t number) {
    Counter *counter = context;
    Counting *counting = counter->counting;
    Worker *worker = &counter->workers[number];
    if (counting->job->census) {
        sample_chunk(&counting->sample, &worker->chunk);
        progress_show("megabytes", (double)(counter->surveyed += worker->chunk.size) / 1e6, 0);
    } else if (counter->awaits_vocabulary) {
        hold(counter, worker);
    } else {
        if (!counting->is_fixed)
            renumber(counting, worker, &worker->block);
        finish_block(counting, &worker->chunk, &worker->block);
    }
}

static void release_held(Counter *counter) {
    Counting *counting = counter->counting;
    Documents *block = &counter->workers[0].block;
    for (size_t i = 0, start = 0; i < counting->early_count; start = counter->held[i++].end) {
        documents_unpack(block, counter->packed.bytes + start, counter->held[i].end - start);
        renumber(counting, counter->held[i].worker, block);
        finish_block(counting, &counting->early[i].text, block);
        text_chunk_free(&counting->early[i]);
    }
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
}

bool count_bags(Counting *counting) {
    static const OrderedWork steps = {take_chunk, count_chunk, deliver_block};
    const CountJob *job = counting->job;
    Counter counter = {counting, .awaits_vocabulary = job->vocabulary && !job->options->phrases &&
                                                      input_would_wait(job->vocabulary)};
    if (counter.awaits_vocabulary) {
        run_in_order(&steps, &counter, (counting->workers + 1) / 2); // the earlier stage works too
        dismiss_threads();
    }
    bool are_bags_enough = !settle_words(counting);
    if (are_bags_enough && counter.held)
        release_held(&counter);
    counter.awaits_vocabulary = false;
    counter.holds_enough = false;
    buffer_free(&counter.packed);
    free(counter.held);
    if (are_bags_enough) {
        run_in_order(&steps, &counter, counting->workers);
        dismiss_threads();
    }
    TokenTally tokens = {0};
    for (size_t i = 0; i < counting->workers; i++)
        retire(job, &counter.workers[i], &tokens);
    if (are_bags_enough)
        counting->summary.tokens = tokens;
    if (job->census)
        counting->summary.documents = job->census->documents;
    return are_bags_enough;
}
