#include "format/topics.h"

#include <math.h>

#include "base/error.h"
#include "base/number.h"
#include "base/path.h"
#include "base/threads.h"
#include "format/run_folder.h"
#include "format/topic_columns.h"
#include "table/table_writer.h"

static const double SUM_TOLERANCE = 1e-4;

void topics_rescale(Topics *topics, const char *source, bool warns) {
    Matrix *probabilities = &topics->probabilities;
    double *sums = matrix_column_sums(probabilities);
    for (size_t k = 0; k < probabilities->columns; k++) {
        if (!(sums[k] > 0 && isfinite(sums[k])))
            fail("%s: %.60s sums to %g, so it is not a topic", source,
                 names_text(&topics->names, k), sums[k]);
        if (fabs(sums[k] - 1) <= SUM_TOLERANCE || !warns)
            continue;
        warning("%s: %.60s sums to %g, so the columns are rescaled to 1; were rows dropped, or "
                "is the file cut short?",
                source, names_text(&topics->names, k), sums[k]);
        warns = false;
    }
    matrix_divide_columns(probabilities, sums);
    free(sums);
}

// Returns the key's number for each topic, or NULL unless all lie from `least` to `most`. The key
// lists them for the topics as they were written, and a user may since have edited the columns.
static double *read_by_topic(const TableReader *table, const char *key, double least, double most) {
    Names written = topics_as_written(&table->comments);
    size_t K = table->topics.count;
    double *listed = allocate(written.count, sizeof *listed),
           *numbers = allocate(K, sizeof *numbers);
    uint32_t origins[MOST_TOPICS];
    bool valid = stream_header_numbers(&table->comments, key, listed, written.count) &&
                 trace_topics(&table->topics, &written, origins);
    for (size_t k = 0; valid && k < K; k++) {
        numbers[k] = listed[origins[k]];
        valid = numbers[k] >= least && numbers[k] <= most;
    }
    names_free(&written);
    free(listed);
    if (valid)
        return numbers;
    free(numbers);
    return NULL;
}

static DocumentRule read_rule(const TableReader *table) {
    DocumentRule rule = {.pseudo_counts = read_by_topic(table, "doc-prior", 1e-9, 1e9)};
    if (stream_header_numbers(&table->comments, "leave-out", &rule.response_share, 1) &&
        !stream_header_numbers(&table->comments, "leave-out-share", &rule.left_out, 1))
        rule.left_out = 1;
    rule.left_out = fmax(0, fmin(1, rule.left_out));
    rule.response_share = fmax(0, fmin(1, rule.response_share));
    if (!stream_header_numbers(&table->comments, "concentration", &rule.concentration, 1) ||
        rule.concentration < LEAST_CONCENTRATION || rule.concentration > MOST_CONCENTRATION)
        rule.concentration = 0;
    return rule;
}

Topics topics_read_unscaled(TableReader *table) {
    size_t topic_count = table->columns - 1, capacity = 0;
    if (topic_count > MOST_TOPICS)
        lines_fail(table->lines, "more topics than the limit of %d", MOST_TOPICS);
    Topics topics = {.names = names_copy(&table->topics),
                     .probabilities.columns = topic_count,
                     .shares = read_by_topic(table, "shares", 0, 1),
                     .rule = read_rule(table)};
    while (table_next(table)) {
        table_add_distinct(table, 0, &topics.words);
        table_shares(table, 1, topic_count, matrix_add_row(&topics.probabilities, &capacity));
    }
    if (!topics.words.count)
        fail("%s: the topics have no words", lines_name(table->lines));
    stream_header_inherit(&topics.history, &table->comments);
    return topics;
}

Topics topics_read(const char *path) {
    TableReader *table = table_open(open_file_or_in_run(path, RUN_TOPICS), KIND_TOPICS);
    Topics topics = topics_read_unscaled(table);
    topics_rescale(&topics, lines_name(table->lines), true);
    table_close(table);
    return topics;
}

Names topic_names_read(const char *path) {
    TableReader *table = table_open(open_file_or_in_run(path, RUN_TOPICS), KIND_TOPICS);
    if (table->topics.count > MOST_TOPICS)
        lines_fail(table->lines, "more topics than the limit of %d", MOST_TOPICS);
    Names topics = names_copy(&table->topics);
    table_close(table);
    return topics;
}

Names topic_names_of_run(const char *path) {
    char *file = is_folder(path) ? file_in(path, RUN_TOPICS) : NULL;
    Names topics = file ? topic_names_read(file) : (Names){0};
    free(file);
    return topics;
}

Topics topics_read_as_many(const char *path, size_t K, const char *other) {
    Topics topics = topics_read(path);
    if (topics.probabilities.columns != K)
        fail("%s has %zu topics and %s has %zu; tts-align compares different numbers of topics",
             path, topics.probabilities.columns, other, K);
    return topics;
}

typedef struct {
    const Topics *topics;
    int digits;
} Listing;

static void put_word(Output *output, size_t j, const void *context) {
    const Listing *listing = context;
    const Matrix *A = &listing->topics->probabilities;
    table_put_name(output, names_text(&listing->topics->words, j));
    table_put_reals(output, matrix_row(A, j), A->columns, listing->digits);
}

void topics_write(const Topics *topics, int digits, Output *output) {
    size_t topic_count = topics->probabilities.columns;
    StreamHeader header = {0};
    stream_header_inherit(&header, &topics->history);
    if (topics->shares)
        stream_header_add_numbers(&header, "shares", topics->shares, topic_count);
    if (topics->rule.pseudo_counts)
        stream_header_add_numbers(&header, "doc-prior", topics->rule.pseudo_counts, topic_count);
    if (topics->rule.left_out > 0)
        stream_header_add_number(&header, "leave-out", topics->rule.response_share);
    if (topics->rule.left_out > 0 && topics->rule.left_out < 1)
        stream_header_add_number(&header, "leave-out-share", topics->rule.left_out);
    if (topics->rule.concentration > 0)
        stream_header_add_number(&header, "concentration", topics->rule.concentration);
    begin_table_of_topics(output, KIND_TOPICS, &header, &topics->names);
    table_put_rows(output, topics->words.count, topic_count + 1, put_word,
                   &(Listing){topics, digits});
    stream_header_free(&header);
}

void topics_write_and_keep(Topics *topics, int digits, Output *output) {
    Matrix *A = &topics->probabilities;
#pragma omp parallel for num_threads(thread_count())
    for (size_t j = 0; j < A->rows; j++)
        round_reals(matrix_row(A, j), A->columns, digits);
    if (topics->shares)
        round_reals(topics->shares, A->columns, HEADER_DIGITS);
    if (topics->rule.pseudo_counts)
        round_reals(topics->rule.pseudo_counts, A->columns, HEADER_DIGITS);
    round_reals(&topics->rule.response_share, 1, HEADER_DIGITS);
    round_reals(&topics->rule.left_out, 1, HEADER_DIGITS);
    round_reals(&topics->rule.concentration, 1, HEADER_DIGITS);
    topics_write(topics, digits, output);
    topics_rescale(topics, "the topics", true);
}
