#include "text/counter.h"

#include "base/progress.h"
#include "base/threads.h"
#include "text/text_source.h"

// Reading and delivering are serial, so more workers than this would only hold more memory.
enum { MOST_WORKERS = 8 };

typedef struct {
    Tokenizer *tokenizer;
    Buffer chunk;
    Documents block;
    uint32_t *shared_numbers; // for each of the tokenizer's own words
    size_t known, capacity;
    char apart[64]; // keeps two workers off one cache line
} Worker;

typedef struct {
    const CountJob *job;
    WordRules rules;
    TextSource *source;
    Worker workers[MOST_WORKERS];
    CountSummary summary;
} Counter;

static bool take_chunk(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    documents_clear(&worker->block);
    return text_source_next(counter->source, &worker->chunk, &worker->block.names);
}

static void count_chunk(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    if (!worker->tokenizer)
        worker->tokenizer =
            tokenizer_new(&counter->rules, counter->job->closed ? counter->job->words : NULL);
    tokenize(worker->tokenizer, &worker->chunk, &worker->block);
}

// Words that are new to all are among those new to this worker, in the same order; so they are
// numbered by first occurrence in the text, whichever worker had which chunk.
static void share_words(Worker *worker, Names *words) {
    const Names *own = tokenizer_words(worker->tokenizer);
    RESERVE(worker->shared_numbers, worker->capacity, own->count);
    for (; worker->known < own->count; worker->known++)
        worker->shared_numbers[worker->known] = names_add_from(words, own, worker->known);
    uint32_t *cells = worker->block.words;
    for (size_t i = 0; i < worker->block.cells; i++)
        cells[i] = worker->shared_numbers[cells[i]];
}

static void deliver_block(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    if (!counter->job->closed)
        share_words(worker, counter->job->words);
    worker->block.before = counter->summary.documents;
    counter->summary.documents += worker->block.count;
    for (size_t i = 0; i < worker->block.count; i++)
        counter->summary.empty_documents += !worker->block.sizes[i];
    counter->job->sink(counter->job->context, &worker->block);
    progress_show("documents", (double)counter->summary.documents, 0);
}

CountSummary count_text(const CountJob *job) {
    static const OrderedWork steps = {take_chunk, count_chunk, deliver_block};
    Counter counter = {job,
                       word_rules_new(job->options->raw, job->options->stop, job->options->stem),
                       .source = text_source_open(job->paths, job->options)};
    run_in_order(&steps, &counter, smaller((size_t)thread_count(), MOST_WORKERS));
    for (Worker *worker = counter.workers; worker < counter.workers + MOST_WORKERS; worker++) {
        if (worker->tokenizer) {
            tokenizer_add_tally(worker->tokenizer, &counter.summary.tokens);
            tokenizer_free(worker->tokenizer);
        }
        buffer_free(&worker->chunk);
        documents_free(&worker->block);
        free(worker->shared_numbers);
    }
    text_source_close(counter.source);
    word_rules_free(&counter.rules);
    return counter.summary;
}
