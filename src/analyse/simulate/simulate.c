#include "analyse/simulate/simulate.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdio.h>

#include "base/error.h"
#include "base/log.h"
#include "base/threads.h"
#include "numeric/random.h"
#include "numeric/vector.h"

static void draw_body(const TopicRecipe *recipe, gsl_rng *generator, double *body, size_t size) {
    for (size_t j = 0; j < size; j++) {
        double zipf = pow(((double)j + 1 + recipe->zipf_b) / (1 + recipe->zipf_b), -recipe->zipf_a);
        if (recipe->law == LAW_UNIFORM)
            body[j] = gsl_rng_uniform_pos(generator);
        else
            body[j] = recipe->law == LAW_ZIPF ? -zipf * log(gsl_rng_uniform_pos(generator)) : zipf;
    }
    if (recipe->law == LAW_ZIPF_PERMUTED)
        gsl_ran_shuffle(generator, body, size, sizeof *body);
    vector_normalise(body, size);
}

Topics generate_topics(const TopicRecipe *recipe, uint64_t seed) {
    size_t K = recipe->topics, anchored = recipe->anchors * K;
    double rest = 1 - (double)recipe->anchors * recipe->anchor_frequency;
    if (anchored >= recipe->words)
        fail_usage("%zu anchors for each of %zu topics leave none of the %zu words; lower "
                   "--anchors or raise -p",
                   recipe->anchors, K, recipe->words);
    if (rest < 0)
        fail_usage("%zu anchors of frequency %g are more than a whole topic", recipe->anchors,
                   recipe->anchor_frequency);
    Topics topics = {.probabilities = matrix_new(recipe->words, K)};
    double *body = allocate(recipe->words - anchored, sizeof *body);
    gsl_rng *generator = random_new(seed, 0);
    for (size_t k = 0; k < K; k++) {
        draw_body(recipe, generator, body, recipe->words - anchored);
        for (size_t j = 0; j < recipe->anchors; j++)
            matrix_row(&topics.probabilities, k * recipe->anchors + j)[k] =
                recipe->anchor_frequency;
        for (size_t j = anchored; j < recipe->words; j++)
            matrix_row(&topics.probabilities, j)[k] = rest * body[j - anchored];
    }
    char name[32];
    for (size_t j = 0; j < recipe->words; j++)
        names_add(&topics.words, name, (size_t)snprintf(name, sizeof name, "w%zu", j + 1));
    gsl_rng_free(generator);
    free(body);
    return topics;
}

enum { BATCH_CELLS = 1 << 16, MOST_BATCH = 1 << 12 };

typedef struct {
    Documents block;
    Matrix weights;
    Draws draws;
    uint64_t stream; // of the random numbers for its batch
    char apart[64];  // keeps two workers off one cache line
} Worker;

typedef struct {
    const Topics *topics;
    const Simulation *plan;
    Sampler *samplers;
    uint32_t *sample; // rows of the given weights
    size_t documents, batch, next;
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

static void draw_document(const Simulator *simulator, gsl_rng *generator, const double *weights,
                          Draws *draws) {
    const Simulation *plan = simulator->plan;
    const Matrix *A = &simulator->topics->probabilities;
    double length = (double)plan->length, rest = 1;
    if (plan->spread > 0)
        length = fmin(
            fmax(1, round(gsl_ran_lognormal(
                        generator, log(length) - plan->spread * plan->spread / 2, plan->spread))),
            (double)MOST_COUNT);
    for (uint32_t j = 0; plan->noiseless && j < A->rows; j++)
        draws_add(draws, j,
                  (uint64_t)round(length * vector_dot(matrix_row(A, j), weights, A->columns)));
    for (uint64_t k = 0, left = (uint64_t)length; !plan->noiseless && k < A->columns; k++) {
        uint64_t tokens = k + 1 == A->columns
                              ? left
                              : draw_binomial(generator, weights[k] / fmax(rest, weights[k]), left);
        draw_words(&simulator->samplers[k], generator, tokens, draws);
        left -= tokens;
        rest -= weights[k];
    }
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
    simulator->plan->sink(simulator->plan->context, &worker->block, &worker->weights);
    progress_show("documents", (double)worker->block.before, (double)simulator->documents);
}

// Without replacement, and in their own order.
static void sample_given(Simulator *simulator) {
    const Matrix *given = &simulator->plan->given->values;
    size_t usable = 0, K = simulator->topics->probabilities.columns;
    if (given->columns != K)
        fail("the weights have %zu topics and the topics have %zu", given->columns, K);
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

size_t simulate(const Topics *topics, const Simulation *simulation) {
    static const OrderedWork steps = {take_batch, draw_batch, deliver_batch};
    size_t K = topics->probabilities.columns, p = topics->words.count,
           workers = (size_t)thread_count();
    Simulator simulator = {
        topics,
        simulation,
        allocate(K, sizeof(Sampler)),
        .documents = simulation->documents,
        .batch = smaller(MOST_BATCH, 1 + BATCH_CELLS / smaller(simulation->length, p)),
        .workers = allocate(workers, sizeof(Worker))};
    if (simulation->given)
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
