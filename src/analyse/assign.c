#include "analyse/assign.h"

#include <math.h>

#include "base/error.h"
#include "base/threads.h"
#include "estimate/weights/gain.h"
#include "estimate/weights/weights.h"
#include "format/weights.h"
#include "table/table_writer.h"
#include "text/known_counter.h"
#include "text/like.h"
#include "text/phrases/phrase_list.h"
#include "text/sources/source.h"

// Reading and writing are serial, so more workers than this would only hold more memory.
enum { MOST_WORKERS = 16, DIGITS = 6 };

#define ANY_TOPIC SIZE_MAX

typedef struct {
    Buffer chunk, text;
    OriginalLines originals;
    KnownCounter counter;
    Documents block;
    InferSummary summary;
    char padding[64]; // keeps two workers off one cache line
} Worker;

typedef struct {
    const Topics *topics;
    size_t only;
    Output *output;
    TextSource *source;
    uint32_t *rows; // for documents_renumber, to drop the words of no topic; NULL if there are none
    double *frequencies;
    WeightSolver *solver;
    Worker workers[MOST_WORKERS];
} Assignment;

static bool read_chunk(void *context, size_t number) {
    Assignment *job = context;
    Worker *worker = &job->workers[number];
    return text_source_next_with_lines(job->source, &worker->chunk, &worker->originals);
}

static size_t heaviest_topic(const double *weights, size_t K) {
    size_t best = 0;
    for (size_t k = 1; k < K; k++)
        best = weights[k] > weights[best] ? k : best;
    return best;
}

// Appends what goes before a line, and returns whether the line is wanted. `weights` is NULL for a
// line of no document.
static bool add_label(const Assignment *job, const Document *document, const double *weights,
                      Buffer *text) {
    const Matrix *A = &job->topics->probabilities;
    bool is_known = weights && !isnan(*weights);
    size_t topic = is_known ? heaviest_topic(weights, A->columns) : ANY_TOPIC;
    if (job->only != ANY_TOPIC)
        return topic == job->only;
    if (!is_known) {
        buffer_add_text(text, "NA\tNA\tNA\t");
        return true;
    }
    table_add_name(text, names_text(&job->topics->names, topic));
    double gain = document_gain(solver_topics(job->solver), job->frequencies, document, weights),
           figures[] = {weights[topic], rounded_gain(gain)};
    text->size += format_reals(buffer_room(text, COUNT_OF(figures) * NUMBER_ROOM), figures,
                               COUNT_OF(figures), DIGITS);
    return true;
}

static void label_lines(const Assignment *job, const Matrix *weights, Worker *worker) {
    const OriginalLines *originals = &worker->originals;
    Document document = {0};
    size_t start = 0, documents_passed = 0;
    worker->text.size = 0;
    for (const OriginalLine *line = originals->lines; line < originals->lines + originals->count;
         start = line++->end) {
        bool has_document = line->document != NO_DOCUMENT;
        for (; has_document && documents_passed <= line->document; documents_passed++)
            documents_next(&worker->block, &document);
        if (add_label(job, &document, has_document ? matrix_row(weights, line->document) : NULL,
                      &worker->text))
            buffer_add(&worker->text, originals->text.bytes + start, line->end - start);
    }
}

static void assign_chunk(void *context, size_t number) {
    Assignment *job = context;
    Worker *worker = &job->workers[number];
    count_known_words(&worker->counter, &worker->chunk, &worker->block);
    if (job->rows)
        documents_renumber(&worker->block, job->rows);
    for (size_t i = 0; i < worker->block.count; i++)
        worker->summary.tokens += worker->block.lengths[i];
    Matrix weights = solve_weights(job->solver, &worker->block, &worker->summary);
    label_lines(job, &weights, worker);
    matrix_free(&weights);
}

static void write_chunk(void *context, size_t number) {
    Assignment *job = context;
    const Buffer *text = &job->workers[number].text;
    output_write(job->output, text->bytes, text->size);
    output_flush(job->output);
}

static uint32_t *known_rows(const Matrix *A) {
    uint32_t *rows = allocate(A->rows, sizeof *rows);
    bool knows_all = true;
    for (uint32_t j = 0; j < A->rows; j++) {
        rows[j] =
            *matrix_row(A, j) > 0 || vector_sum(matrix_row(A, j), A->columns) > 0 ? j : NO_NAME;
        knows_all &= rows[j] == j;
    }
    if (!knows_all)
        return rows;
    free(rows);
    return NULL;
}

static size_t wanted_topic(const Names *topics, const char *name) {
    uint32_t k = find_topic(topics, name);
    if (k != NO_NAME)
        return k;
    Buffer list = {0};
    list_topic_names(topics, &list);
    fail_usage("there is no topic '%s', only %s", name, buffer_text(&list));
}

static InferSummary finish_workers(Assignment *job) {
    InferSummary summary = {0};
    for (Worker *worker = job->workers; worker < job->workers + MOST_WORKERS; worker++) {
        infer_summary_add(&summary, &worker->summary);
        buffer_free(&worker->chunk);
        buffer_free(&worker->text);
        original_lines_free(&worker->originals);
        known_counter_free(&worker->counter);
        documents_free(&worker->block);
    }
    return summary;
}

void assign_topics(const TextList *paths, TextOptions *options, Topics *topics, const char *only,
                   Output *output) {
    static const OrderedWork steps = {read_chunk, assign_chunk, write_chunk};
    InferPlan plan = {default_infer_method(topics, false), .prior = 0};
    Assignment job = {topics, only ? wanted_topic(&topics->names, only) : ANY_TOPIC, output,
                      .source = text_source_open(paths, options, true)};
    job.frequencies = mixed_frequencies(topics);
    job.solver = weight_solver_new(topics, &plan);
    job.rows = known_rows(&topics->probabilities);
    WordRules rules = word_rules_for(options);
    rules.marks_breaks = has_phrases(&options->like.history);
    for (size_t i = 0; i < MOST_WORKERS; i++)
        job.workers[i].counter =
            (KnownCounter){&rules, &topics->words, .header = &options->like.history};

    run_in_order(&steps, &job, smaller((size_t)thread_count(), MOST_WORKERS));

    InferSummary summary = finish_workers(&job);
    summarise_inference(&summary);
    text_source_close(job.source);
    word_rules_free(&rules);
    weight_solver_free(job.solver);
    free(job.rows);
    free(job.frequencies);
}
