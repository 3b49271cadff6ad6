#include "analyse/simulate/simulate.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdio.h>

#include "base/error.h"
#include "base/path.h"
#include "base/threads.h"
#include "format/export.h"
#include "format/topic_columns.h"
#include "format/topics.h"
#include "numeric/matrix.h"
#include "numeric/random.h"

enum { BATCH_CELLS = 1 << 16, MOST_BATCH = 1 << 12, DIGITS = 12 };

// One topic's probabilities among the words that are no anchors. They sum to 1.
static void draw_shared_words(const TopicOptions *options, gsl_rng *generator, double *shared,
                              size_t size) {
    for (size_t j = 0; j < size; j++) {
        double zipf =
            pow(((double)j + 1 + options->zipf_b) / (1 + options->zipf_b), -options->zipf_a);
        if (options->law == LAW_UNIFORM)
            shared[j] = gsl_rng_uniform_pos(generator);
        else
            shared[j] =
                options->law == LAW_ZIPF ? -zipf * log(gsl_rng_uniform_pos(generator)) : zipf;
    }
    if (options->law == LAW_ZIPF_PERMUTED)
        gsl_ran_shuffle(generator, shared, size, sizeof *shared);
    vector_normalise(shared, size);
}

Topics generate_topics(const TopicOptions *options, uint64_t seed) {
    size_t K = options->topics, anchor_words = options->anchors * K;
    double rest = 1 - (double)options->anchors * options->anchor_frequency;
    if (anchor_words >= options->words)
        fail_usage("%zu anchors for each of %zu topics leave none of the %zu words; lower "
                   "--anchors or raise -p",
                   options->anchors, K, options->words);
    if (rest < 0)
        fail_usage("%zu anchors of frequency %g are more than a whole topic", options->anchors,
                   options->anchor_frequency);
    Topics topics = {.names = default_topic_names(K),
                     .probabilities = matrix_new(options->words, K)};
    double *shared = allocate(options->words - anchor_words, sizeof *shared);
    gsl_rng *generator = random_new(seed, 0);
    for (size_t k = 0; k < K; k++) {
        draw_shared_words(options, generator, shared, options->words - anchor_words);
        for (size_t j = 0; j < options->anchors; j++)
            matrix_row(&topics.probabilities, k * options->anchors + j)[k] =
                options->anchor_frequency;
        for (size_t j = anchor_words; j < options->words; j++)
            matrix_row(&topics.probabilities, j)[k] = rest * shared[j - anchor_words];
    }
    char name[32];
    for (size_t j = 0; j < options->words; j++)
        names_add(&topics.words, name, (size_t)snprintf(name, sizeof name, "w%zu", j + 1));
    gsl_rng_free(generator);
    free(shared);
    return topics;
}

enum { CORPUS, TRUE_TOPICS, TRUE_WEIGHTS, OUTPUTS };

typedef struct {
    int form;
    const Names *words;
    CountsWriter *counts; // NULL for text or a table
    Output *outputs[OUTPUTS];
} Writer;

static Writer writer_open(const Invocation *call, const Topics *topics, SimulationFiles files) {
    Writer writer = {files.form, .words = &topics->words};
    if (files.form == COUNTS_BY_NAME && call->output && has_extension(call->output, ".txt"))
        writer.form = SIMULATE_AS_TEXT;
    if (writer.form < SIMULATE_AS_TEXT)
        writer.counts = counts_writer_open(call, writer.form, &topics->words, &topics->history);
    else
        writer.outputs[CORPUS] = output_open(call->output, OUTPUT_REPORT, call->plain);
    writer.outputs[TRUE_TOPICS] = companion_open(
        &(Companion){"--true-topics", files.true_topics, ".topics.tsv", OUTPUT_TABLE},
        call->output);
    writer.outputs[TRUE_WEIGHTS] = companion_open(
        &(Companion){"--true-weights", files.true_weights, ".weights.tsv", OUTPUT_TABLE},
        call->output);
    if (writer.outputs[TRUE_TOPICS])
        topics_write(topics, DIGITS, writer.outputs[TRUE_TOPICS]);
    if (writer.outputs[TRUE_WEIGHTS])
        begin_table_of_topics(writer.outputs[TRUE_WEIGHTS], KIND_WEIGHTS, &topics->history,
                              &topics->names);
    return writer;
}

static void write_block(const Writer *writer, const Documents *block, const Matrix *weights) {
    if (writer->counts)
        counts_write(writer->counts, block);
    else if (writer->form == SIMULATE_AS_TEXT)
        write_as_text(writer->outputs[CORPUS], writer->words, block);
    else
        write_as_table(writer->outputs[CORPUS], writer->words, block);
    if (writer->outputs[TRUE_WEIGHTS])
        weights_write(writer->outputs[TRUE_WEIGHTS], block, weights);
}

static void writer_close(Writer *writer) {
    if (writer->counts)
        writer->outputs[CORPUS] = counts_writer_finish(writer->counts);
    outputs_close(writer->outputs, OUTPUTS);
}

typedef struct {
    Documents block;
    Matrix weights;
    Draws draws;
    uint64_t stream;  // of the random numbers for its batch
    char padding[64]; // keeps two workers off one cache line
} Worker;

typedef struct {
    const Topics *topics;
    const Simulation *plan;
    const Writer *writer;
    Sampler *samplers; // of each topic's words

    uint32_t *sample;        // rows of the given weights
    size_t documents, batch; // in all, and in a batch
    size_t next;             // the first document of the next batch
    Worker *workers;
    Names keys; // of the streams that batches have had
} Simulator;

// Each batch has a stream of its own, numbered by its first document; 0 and 1 serve the topics and
// the sample. One whose key came before would repeat a batch, so another stands in for it.
static uint64_t unused_stream(Simulator *simulator) {
    size_t known = simulator->keys.count;
    for (uint64_t stream = 2 + simulator->next;; stream += MOST_COUNT) {
        char key[16] = {0};
        int length = snprintf(key, sizeof key, "%x", random_key(simulator->plan->seed, stream));
        if (names_add(&simulator->keys, key, (size_t)length) == known)
            return stream;
    }
}

static bool take_batch(void *context, size_t number) {
    Simulator *simulator = context;
    Worker *worker = &simulator->workers[number];
    size_t count = smaller(simulator->batch, simulator->documents - simulator->next);
    documents_clear(&worker->block);
    worker->block.before = simulator->next;
    worker->weights.rows = count;
    worker->stream = unused_stream(simulator);
    simulator->next += count;
    return count > 0;
}

static void draw_weights(const Simulator *simulator, gsl_rng *generator, size_t document,
                         double *weights) {
    size_t K = simulator->topics->probabilities.columns;
    double parameters[MOST_TOPICS];
    vector_fill(parameters, simulator->plan->dirichlet, K);
    if (simulator->sample)
        vector_copy(weights,
                    matrix_row(&simulator->plan->given->values, simulator->sample[document]), K);
    else
        gsl_ran_dirichlet(generator, K, parameters, weights);
}

static double draw_length(const Simulation *plan, gsl_rng *generator) {
    double mean = (double)plan->length, sigma = plan->spread;
    if (sigma == 0)
        return mean;
    double length = round(gsl_ran_lognormal(generator, log(mean) - sigma * sigma / 2, sigma));
    return fmin(fmax(1, length), (double)MOST_COUNT);
}

static void add_expected_counts(const Matrix *A, const double *weights, double length,
                                Draws *draws) {
    for (uint32_t j = 0; j < A->rows; j++)
        draws_add(draws, j,
                  (uint64_t)round(length * vector_dot(matrix_row(A, j), weights, A->columns)));
}

// Each topic in turn takes a binomial part of the tokens that are left.
static void draw_tokens(const Simulator *simulator, gsl_rng *generator, const double *weights,
                        uint64_t left, Draws *draws) {
    size_t K = simulator->topics->probabilities.columns;
    double rest = 1;
    for (size_t k = 0; k < K; k++) {
        uint64_t tokens =
            k + 1 == K ? left : draw_binomial(generator, weights[k] / fmax(rest, weights[k]), left);
        draw_words(&simulator->samplers[k], generator, tokens, draws);
        left -= tokens;
        rest -= weights[k];
    }
}

static void draw_document(const Simulator *simulator, gsl_rng *generator, const double *weights,
                          Draws *draws) {
    double length = draw_length(simulator->plan, generator);
    if (simulator->plan->noiseless)
        add_expected_counts(&simulator->topics->probabilities, weights, length, draws);
    else
        draw_tokens(simulator, generator, weights, (uint64_t)length, draws);
}

static void draw_batch(void *context, size_t number) {
    const Simulator *simulator = context;
    Worker *worker = &simulator->workers[number];
    Draws *draws = &worker->draws;
    gsl_rng *generator = random_new(simulator->plan->seed, worker->stream);
    for (size_t i = 0; i < worker->weights.rows; i++) {
        size_t position = worker->block.before + i;
        draw_weights(simulator, generator, position, matrix_row(&worker->weights, i));
        draw_document(simulator, generator, matrix_row(&worker->weights, i), draws);
        Document document = {draws->size, draws->words, draws->counts,
                             .name = simulator->sample
                                         ? names_text(&simulator->plan->given->documents,
                                                      simulator->sample[position])
                                         : NULL};
        document.length = document_tokens(&document);
        documents_add(&worker->block, &document);
        draws_clear(draws);
    }
    gsl_rng_free(generator);
}

static void deliver_batch(void *context, size_t number) {
    const Simulator *simulator = context;
    const Worker *worker = &simulator->workers[number];
    write_block(simulator->writer, &worker->block, &worker->weights);
    progress_show("documents", (double)worker->block.before, (double)simulator->documents);
}

// Samples rows of the given weights, without replacement and in their own order.
static void sample_given(Simulator *simulator) {
    const Matrix *given = &simulator->plan->given->values;
    size_t usable = 0;
    uint32_t *rows = allocate(given->rows, sizeof *rows);
    for (uint32_t i = 0; i < given->rows; i++)
        if (!isnan(*matrix_row(given, i)))
            rows[usable++] = i;
    if (!simulator->documents)
        simulator->documents = usable;
    if (!usable || simulator->documents > usable)
        fail("the weights have only %zu documents to draw from; lower -n", usable);
    simulator->sample = allocate(simulator->documents, sizeof *rows);
    gsl_rng *generator = random_new(simulator->plan->seed, 1);
    gsl_ran_choose(generator, simulator->sample, simulator->documents, rows, usable, sizeof *rows);
    gsl_rng_free(generator);
    free(rows);
}

// Returns how many were drawn.
static size_t draw_documents(const Topics *topics, const Simulation *plan, const Writer *writer) {
    static const OrderedWork steps = {take_batch, draw_batch, deliver_batch};
    size_t K = topics->probabilities.columns, p = topics->words.count,
           workers = (size_t)thread_count();
    Simulator simulator = {topics,
                           plan,
                           writer,
                           allocate(K, sizeof(Sampler)),
                           .documents = plan->documents,
                           .batch = smaller(MOST_BATCH, 1 + BATCH_CELLS / smaller(plan->length, p)),
                           .workers = allocate(workers, sizeof(Worker))};
    if (plan->given)
        sample_given(&simulator);
    for (size_t k = 0; k < K; k++)
        simulator.samplers[k] = sampler_new(topics->probabilities.values + k, p, K);
    for (size_t i = 0; i < workers; i++)
        simulator.workers[i] =
            (Worker){.weights = matrix_new(simulator.batch, K), .draws = draws_new(p)};
    run_in_order(&steps, &simulator, workers);
    for (Worker *worker = simulator.workers; worker < simulator.workers + workers; worker++) {
        documents_free(&worker->block);
        matrix_free(&worker->weights);
        draws_free(&worker->draws);
    }
    for (size_t k = 0; k < K; k++)
        sampler_free(&simulator.samplers[k]);
    names_free(&simulator.keys);
    free(simulator.samplers);
    free(simulator.sample);
    free(simulator.workers);
    return simulator.documents;
}

void simulate(const Invocation *call, Topics *topics, const Simulation *plan,
              SimulationFiles files) {
    stream_header_add(&topics->history, "command", call->command);
    Writer writer = writer_open(call, topics, files);
    size_t documents = draw_documents(topics, plan, &writer);
    note("%zu documents of %zu tokens, from %zu topics over %zu words", documents, plan->length,
         topics->probabilities.columns, topics->words.count);
    writer_close(&writer);
}
