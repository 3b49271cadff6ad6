#include "text/counter.h"

#include <inttypes.h>
#include <stdatomic.h>

#include "base/log.h"
#include "base/threads.h"
#include "format/vocabulary.h"
#include "io/input.h"
#include "text/excerpts.h"
#include "text/like.h"
#include "text/phrases/phrase_counter.h"
#include "text/phrases/phrase_list.h"
#include "text/sources/source.h"
#include "text/text_checks.h"

// Reading and delivering are serial, so more workers than this would only hold more memory.
enum { MOST_WORKERS = 8 };

typedef struct {
    Tokenizer *tokenizer;
    Buffer chunk;
    Documents block; // for a sequence, only its names and excerpts
    Sequence sequence;
    size_t sequence_documents;
    uint64_t unknown_tokens;
    char padding[64]; // keeps two workers off one cache line
} Worker;

// A chunk that was counted before the vocabulary came. Its text is kept, since the vocabulary may
// have phrases, and then it must be counted again.
typedef struct {
    Buffer text, names;
    Worker *worker;
    size_t packed_end; // where its block ends in the counter's `early_blocks`
} EarlyChunk;

typedef struct {
    const CountJob *job;
    WordRules rules;
    TextSource *source;
    bool is_fixed; // only the words that job->words has already are counted
    Worker workers[MOST_WORKERS];
    size_t worker_count;
    TextSample sample;
    CountSummary summary;
    uint64_t bytes_read; // for totals

    EarlyChunk *early;
    size_t early_count, early_capacity, early_taken, early_text_bytes;
    Buffer early_blocks; // packed
    atomic_bool early_is_full;

    PhraseCounter *phrases;
    Names sequence_words;
    uint64_t documents_read; // as sequences

    uint64_t chunks_read, chunks_delivered;
    atomic_uint_fast64_t last_chunk; // that shares the present words; 0 while they are few
    atomic_bool is_bloated;          // a tokenizer is
    bool is_exhausted, renews_words;
} Counter;

// Each way of counting is three steps for run_in_order: a worker takes a chunk, tokenizes it beside
// the others, and delivers the result in the order of the text. New words get their numbers on
// delivery, so the numbers do not depend on which worker had which chunk.

static bool read_chunk(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    if (counter->is_bloated || (counter->last_chunk && counter->chunks_read == counter->last_chunk))
        return false;
    documents_clear(&worker->block);
    counter->is_exhausted =
        !text_source_next(counter->source, &worker->chunk, &worker->block.names);
    counter->chunks_read++;
    return !counter->is_exhausted;
}

// To keep memory flat, the text is counted in rounds, each with new tokenizers. A round's end does
// not show in the output. The words are forgotten only after a chunk that no worker can have passed
// yet, so that the place is the same for any number of workers.
static void limit_memory(Counter *counter, const Worker *worker) {
    enum { SPARE_WORDS = 1 << 16, BYTES_A_WORD = 32 };
    const CountJob *job = counter->job;
    counter->chunks_delivered++;
    if (!job->may_forget || (counter->summary.joins_phrases && !has_phrases(job->header)))
        return;
    size_t known = counter->is_fixed ? job->words->count : job->options->like.words.count,
           most = 2 * known + SPARE_WORDS;
    if (tokenizer_is_bloated(worker->tokenizer, known))
        counter->is_bloated = true;
    if (!counter->is_fixed && !counter->last_chunk &&
        (job->words->count > most || job->words->text.size > most * BYTES_A_WORD))
        counter->last_chunk = counter->chunks_delivered + MOST_WORKERS;
}

// Returns false if the text has ended.
static bool begin_round(Counter *counter) {
    counter->is_bloated = false;
    if (!counter->is_exhausted && counter->last_chunk &&
        counter->chunks_read == counter->last_chunk) {
        Names *words = counter->job->words;
        counter->summary.forgotten_words = larger(counter->summary.forgotten_words, words->count);
        names_free(words);
        counter->last_chunk = 0;
        counter->renews_words = true;
    }
    return !counter->is_exhausted;
}

static Tokenizer *tokenizer_of(const Counter *counter, Worker *worker) {
    if (!worker->tokenizer)
        worker->tokenizer = tokenizer_new(&counter->rules);
    return worker->tokenizer;
}

static void run_workers(Counter *counter, OrderedWork steps, size_t workers) {
    run_in_order(&steps, counter, workers);
    release_idle_threads();
}

// Leaves the workers as new, and adds what they saw to the summary. Unless `totals` is NULL, it
// gets the totals that they have added up.
static void finish_workers(Counter *counter, WordTotals *totals) {
    TokenTally *tokens = &counter->summary.tokens;
    for (Worker *worker = counter->workers; worker < counter->workers + counter->worker_count;
         worker++) {
        if (worker->tokenizer) {
            if (totals)
                tokenizer_add_totals(worker->tokenizer, counter->job->words, totals);
            tokenizer_add_tally(worker->tokenizer, tokens);
            tokenizer_free(worker->tokenizer);
        }
        tokens->unknown += worker->unknown_tokens;
        buffer_free(&worker->chunk);
        documents_free(&worker->block);
        free(worker->sequence.items);
        *worker = (Worker){0};
    }
}

// Numbers the block's documents, adds them to the summary, and gives them to the job.
static void output_block(void *context, Documents *block) {
    Counter *counter = context;
    const CountJob *job = counter->job;
    CountSummary *summary = &counter->summary;
    block->before = summary->documents;
    block->renews_words = counter->renews_words;
    counter->renews_words = false;
    summary->documents += block->count;
    for (size_t i = 0; i < block->count; i++)
        summary->empty_documents += !block->sizes[i];
    if (job->totals)
        word_totals_add(job->totals, block, job->words->count);
    else
        job->sink(job->context, block);
    progress_show("documents", (double)summary->documents, 0);
}

// Keeps what is wanted of a chunk's text. `before` documents precede it.
static void keep_text(Counter *counter, const Buffer *chunk, uint64_t before, Documents *block) {
    sample_chunk(&counter->sample, chunk);
    if (counter->job->keeps_excerpts)
        cut_excerpts(chunk, before, &block->excerpts);
}

// Totals alone, with no documents.

static void add_up_chunk(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    tokenize_to_totals(tokenizer_of(counter, worker), &worker->chunk);
}

static void deliver_totals(void *context, size_t number) {
    Counter *counter = context;
    const Buffer *chunk = &counter->workers[number].chunk;
    sample_chunk(&counter->sample, chunk);
    counter->bytes_read += chunk->size;
    progress_show("megabytes", (double)counter->bytes_read / 1e6, 0);
}

static void count_totals(Counter *counter) {
    run_workers(counter, (OrderedWork){read_chunk, add_up_chunk, deliver_totals},
                counter->worker_count);
    finish_workers(counter, counter->job->totals);
    counter->summary.documents = counter->job->totals->documents;
}

// Counting early, while the stage before this one is still making the vocabulary.

enum { MOST_EARLY_BYTES = 48 << 20 };

static bool read_early_chunk(void *context, size_t number) {
    const Counter *counter = context;
    return !counter->early_is_full && read_chunk(context, number);
}

static void make_bags(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    tokenize_to_bags(tokenizer_of(counter, worker), &worker->chunk, &worker->block);
}

static void keep_early_chunk(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    Buffer *packed = &counter->early_blocks;
    documents_pack(&worker->block, packed);
    RESERVE(counter->early, counter->early_capacity, counter->early_count + 1);
    counter->early[counter->early_count++] =
        (EarlyChunk){worker->chunk, worker->block.names, worker, packed->size};
    counter->early_text_bytes += worker->chunk.capacity;
    counter->early_is_full = packed->size + counter->early_text_bytes >= MOST_EARLY_BYTES;
    worker->chunk = worker->block.names = (Buffer){0};
}

// Half of the workers are enough, since the stage before needs processors too.
static void count_early(Counter *counter) {
    run_workers(counter, (OrderedWork){read_early_chunk, make_bags, keep_early_chunk},
                (counter->worker_count + 1) / 2);
}

// Documents as bags of single words.

static void renumber_bags(const Counter *counter, Worker *worker, Documents *block) {
    if (tokenizer_renumber_bags(worker->tokenizer, counter->job->words, counter->is_fixed, block))
        worker->unknown_tokens += documents_recount(block);
}

static void output_bags(Counter *counter, const Buffer *chunk, Documents *block) {
    keep_text(counter, chunk, counter->summary.documents, block);
    output_block(counter, block);
}

static void output_early_chunks(Counter *counter) {
    Documents *block = &counter->workers[0].block;
    size_t start = 0;
    for (size_t i = 0; i < counter->early_count; i++) {
        EarlyChunk *early = &counter->early[i];
        documents_unpack(block, counter->early_blocks.bytes + start, early->packed_end - start);
        renumber_bags(counter, early->worker, block);
        output_bags(counter, &early->text, block);
        buffer_free(&early->text);
        buffer_free(&early->names);
        start = early->packed_end;
    }
    buffer_free(&counter->early_blocks);
}

// A fixed vocabulary does not change, so workers can look words up in it side by side.
static void count_chunk(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    make_bags(counter, number);
    if (counter->is_fixed)
        renumber_bags(counter, worker, &worker->block);
}

static void deliver_bags(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    if (!counter->is_fixed)
        renumber_bags(counter, worker, &worker->block);
    output_bags(counter, &worker->chunk, &worker->block);
    limit_memory(counter, worker);
}

static void count_bags(Counter *counter) {
    output_early_chunks(counter);
    do {
        run_workers(counter, (OrderedWork){read_chunk, count_chunk, deliver_bags},
                    counter->worker_count);
        finish_workers(counter, NULL);
    } while (begin_round(counter));
}

// Documents with phrases, whose words must stay in order until they are joined.

static bool take_early_or_read(void *context, size_t number) {
    Counter *counter = context;
    if (counter->early_taken == counter->early_count)
        return read_chunk(counter, number);
    Worker *worker = &counter->workers[number];
    const EarlyChunk *early = &counter->early[counter->early_taken++];
    buffer_free(&worker->chunk);
    buffer_free(&worker->block.names);
    worker->chunk = early->text;
    worker->block.names = early->names;
    return true;
}

static void make_sequence(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    worker->sequence_documents =
        tokenize_to_sequence(tokenizer_of(counter, worker), &worker->chunk, &worker->sequence);
}

static void deliver_sequence(void *context, size_t number) {
    Counter *counter = context;
    Worker *worker = &counter->workers[number];
    keep_text(counter, &worker->chunk, counter->documents_read, &worker->block);
    tokenizer_renumber_sequence(worker->tokenizer, &counter->sequence_words, &worker->sequence);
    phrase_counter_add(counter->phrases, &worker->sequence, &worker->block.names,
                       &worker->block.excerpts);
    counter->documents_read += worker->sequence_documents;
    progress_show("documents", (double)counter->documents_read, 0);
    limit_memory(counter, worker);
}

static void output_joined(void *context, Documents *block) {
    Counter *counter = context;
    if (counter->is_fixed)
        counter->summary.tokens.unknown += documents_recount(block);
    output_block(counter, block);
}

static void count_round_with_phrases(Counter *counter) {
    const CountJob *job = counter->job;
    CountSummary *summary = &counter->summary;
    counter->phrases = phrase_counter_new((PhraseJob){.input_words = &counter->sequence_words,
                                                      .output_words = job->words,
                                                      .is_fixed = counter->is_fixed,
                                                      .header = job->header,
                                                      .least_count = phrase_count(job->options),
                                                      .threshold = phrase_threshold(job->options),
                                                      .sink = output_joined,
                                                      .context = counter});
    run_workers(counter, (OrderedWork){take_early_or_read, make_sequence, deliver_sequence},
                counter->worker_count);
    finish_workers(counter, NULL);
    summary->phrases = phrase_counter_finish(counter->phrases, &summary->tokens);
    names_free(&counter->sequence_words);
}

static void count_with_phrases(Counter *counter) {
    // Any bags that were made early are of no use now.
    buffer_free(&counter->early_blocks);
    finish_workers(counter, NULL);
    counter->summary.tokens = (TokenTally){0};
    counter->rules.marks_breaks = true;
    do
        count_round_with_phrases(counter);
    while (begin_round(counter));
}

// The whole job.

// The phrases are the vocabulary's, or else those of the earlier run. If neither has a list, those
// asked for are found in the text. But a fixed vocabulary would lack what is found, so then its own
// words with underscores are the list. Returns whether phrases are to be joined.
static bool choose_phrases(const Counter *counter, const StreamHeader *vocabulary) {
    const CountJob *job = counter->job;
    const TextOptions *options = job->options;
    bool sets_score = options->phrase_count || options->phrase_threshold > 0;
    bool is_wanted = options->phrases || sets_score;
    if (has_phrases(vocabulary))
        copy_phrases(job->header, vocabulary);
    else if (has_phrases(&options->like.history) && !sets_score)
        copy_phrases(job->header, &options->like.history);
    else if (is_wanted && counter->is_fixed && !take_phrases_from_words(job->header, job->words))
        warning("--phrases joins nothing, since the vocabulary has no phrases; give --phrases to "
                "tts-vocab too");
    return is_wanted || has_phrases(job->header);
}

// Reads the vocabulary, if there is one, and records in the header how the text is read.
static void read_vocabulary(Counter *counter) {
    const CountJob *job = counter->job;
    const Like *like = &job->options->like;
    StreamHeader vocabulary = {0};
    if (job->vocabulary)
        vocabulary_read(job->vocabulary, counter->rules.folds, job->words, &vocabulary);
    else if (counter->is_fixed)
        for (size_t j = 0; j < like->words.count; j++)
            names_add_from(job->words, &like->words, j);
    stream_header_inherit(job->header, &vocabulary);
    stream_header_add(job->header, "command", job->command);
    if (!job->totals)
        record_word_rules(&counter->rules, job->options, job->header);
    counter->summary.joins_phrases = choose_phrases(counter, &vocabulary);
    stream_header_free(&vocabulary);
}

static void check_text(Counter *counter) {
    const CountJob *job = counter->job;
    const CountSummary *summary = &counter->summary;
    const char *first = job->paths->items[0], *source = job->paths->count > 1     ? "the input"
                                                        : strcmp(first, "-") == 0 ? "standard input"
                                                                                  : first;
    check_language(&counter->sample, &counter->rules, &summary->tokens, source);
    if (summary->tokens.kept || !job->allows_empty)
        check_tokens(&summary->tokens, summary->documents, job->options, source);
}

CountSummary count_text(const CountJob *job) {
    const TextOptions *options = job->options;
    Counter counter = {.job = job,
                       .rules = word_rules_for(options),
                       .is_fixed = job->vocabulary || (options->like.is_limited && !job->totals),
                       .worker_count = smaller((size_t)thread_count(), MOST_WORKERS)};
    counter.source = text_source_open(job->paths, options, job->is_live);
    text_source_fill_table(counter.source, job->other_columns);
    if (job->vocabulary && !job->is_live && !options->phrases && input_would_wait(job->vocabulary))
        count_early(&counter);
    read_vocabulary(&counter);
    if (counter.summary.joins_phrases)
        count_with_phrases(&counter);
    else if (job->totals)
        count_totals(&counter);
    else
        count_bags(&counter);
    TokenTally *tokens = &counter.summary.tokens;
    tokens->kept -= tokens->unknown + tokens->joined;
    text_source_close(counter.source);
    check_text(&counter);
    buffer_free(&counter.sample.text);
    free(counter.early);
    word_rules_free(&counter.rules);
    return counter.summary;
}

void describe_reading(const CountSummary *summary, Buffer *text) {
    const TokenTally *tokens = &summary->tokens;
    if (summary->joins_phrases)
        buffer_format(text, "; %zu phrase%s, joined %" PRIu64 " time%s", summary->phrases,
                      plural(summary->phrases), tokens->joined, plural(tokens->joined));
    if (tokens->tags)
        buffer_format(text, "; %" PRIu64 " HTML tag%s dropped", tokens->tags, plural(tokens->tags));
    if (tokens->attachments)
        buffer_format(text, "; %" PRIu64 " encoded block%s dropped", tokens->attachments,
                      plural(tokens->attachments));
    if (tokens->broken_words)
        buffer_format(text, "; %" PRIu64 " hyphenated word%s joined", tokens->broken_words,
                      plural(tokens->broken_words));
    const struct {
        uint64_t count;
        const char *what;
    } filters[] = {{tokens->stop_words, "as stop words"},
                   {tokens->numbers, "as numbers"},
                   {tokens->addresses, "as web or mail addresses"},
                   {tokens->unknown, "as not in the vocabulary"}};
    const char *lead = "; tokens dropped:";
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        if (!filters[i].count)
            continue;
        buffer_format(text, "%s %" PRIu64 " (%.1f%%) %s", lead, filters[i].count,
                      percent((double)filters[i].count, all_tokens(tokens)), filters[i].what);
        lead = ",";
    }
}
