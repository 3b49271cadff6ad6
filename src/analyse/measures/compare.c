#include "analyse/measures/compare.h"

#include <math.h>

#include "base/error.h"
#include "base/log.h"
#include "base/shell.h"
#include "base/temporary_files.h"
#include "base/threads.h"
#include "filter/partition.h"
#include "format/topics.h"
#include "numeric/assignment.h"
#include "numeric/matrix.h"

// A row for each topic, over the words of both.
static Matrix over_words(const Topics *topics, const Names *words) {
    const Matrix *A = &topics->probabilities;
    Matrix rows = matrix_new(A->columns, words->count);
    for (size_t j = 0; j < A->rows; j++) {
        uint32_t word = names_find_from(words, &topics->words, j);
        for (size_t k = 0; k < A->columns; k++)
            matrix_row(&rows, k)[word] = matrix_row(A, j)[k];
    }
    return rows;
}

static double divergence_term(double p, double mean) {
    return p > 0 ? p * log2(p / mean) : 0;
}

static double distance_between(const double *a, const double *b, size_t size, Distance distance) {
    if (distance == DISTANCE_COSINE)
        return 1 - vector_dot(a, b, size) / sqrt(vector_dot(a, a, size) * vector_dot(b, b, size));
    double sum = 0;
    for (size_t j = 0; j < size; j++)
        sum += distance == DISTANCE_L1 ? fabs(a[j] - b[j])
                                       : (divergence_term(a[j], (a[j] + b[j]) / 2) +
                                          divergence_term(b[j], (a[j] + b[j]) / 2)) /
                                             2;
    return sum;
}

Matrix topic_distances(const Topics *first, const Topics *second, Distance distance) {
    Names words = {0};
    for (size_t j = 0; j < first->words.count; j++)
        names_add_from(&words, &first->words, j);
    for (size_t j = 0; j < second->words.count; j++)
        names_add_from(&words, &second->words, j);
    if (words.count == first->words.count + second->words.count)
        warning("the two sets of topics have no word in common");
    Matrix a = over_words(first, &words), b = over_words(second, &words),
           distances = matrix_new(a.rows, b.rows);
#pragma omp parallel for num_threads(thread_count())
    for (size_t i = 0; i < a.rows * b.rows; i++)
        distances.values[i] = distance_between(matrix_row(&a, i / b.rows),
                                               matrix_row(&b, i % b.rows), words.count, distance);
    matrix_free(&a);
    matrix_free(&b);
    names_free(&words);
    return distances;
}

Matching match_topics(const Topics *first, const Topics *second, Distance distance) {
    size_t K = first->probabilities.columns;
    if (K != second->probabilities.columns)
        fail("one table has %zu topics and the other %zu; tts-align compares different numbers of "
             "topics",
             K, second->probabilities.columns);
    Matrix costs = topic_distances(first, second, distance);
    Matching matching = {0, allocate(K, sizeof(uint32_t)), allocate(K, sizeof(double))};
    matching.mean = assign_rows(&costs, matching.partners) / (double)K;
    for (size_t k = 0; k < K; k++)
        matching.distances[k] = matrix_row(&costs, k)[matching.partners[k]];
    matrix_free(&costs);
    return matching;
}

void matching_free(Matching *matching) {
    free(matching->partners);
    free(matching->distances);
}

static char *write_part(const CountsReader *reader, DocumentSpool *spool, const Part *part) {
    char *path = scratch_file_new();
    StreamHeader header = {0};
    thresholding_record(&reader->thresholding, &header);
    CountsWriter *writer =
        counts_writer_open(&(Invocation){.output = path}, COUNTS_BINARY, &reader->words, &header);
    Documents block = {0}, chosen = {0};
    while (document_spool_next(spool, &block)) {
        take_part(part, &block, &chosen);
        counts_write(writer, &chosen);
    }
    counts_writer_close(writer);
    documents_free(&block);
    documents_free(&chosen);
    stream_header_free(&header);
    return path;
}

static DocumentSpool spool_counts(CountsReader *reader) {
    DocumentSpool spool = {0};
    Documents block = {0};
    reader->skips_excerpts = true;
    while (counts_read(reader, &block))
        document_spool_add(&spool, &block);
    documents_free(&block);
    return spool;
}

void write_halves(CountsReader *reader, uint64_t seed, char *paths[2]) {
    DocumentSpool spool = spool_counts(reader);
    for (size_t i = 0; i < 2; i++)
        paths[i] = write_part(reader, &spool, &(Part){i + 1, 2, seed});
    document_spool_free(&spool);
}

static Topics fit_part(const CountsReader *reader, DocumentSpool *spool, const Part *part,
                       const char *fit) {
    char *counts_path = write_part(reader, spool, part), *topics_path = scratch_file_new();
    run_filter(fit, counts_path, topics_path);
    Topics topics = topics_read(topics_path);
    scratch_file_free(counts_path);
    scratch_file_free(topics_path);
    return topics;
}

double topic_resolution(const Topics *first, const Topics *second) {
    Matching matching = match_topics(first, second, DISTANCE_COSINE);
    double resolution = 1 - matching.mean;
    matching_free(&matching);
    return resolution;
}

void split_half_resolutions(CountsReader *reader, const char *fit, uint64_t seed,
                            double *resolutions, size_t count) {
    DocumentSpool spool = spool_counts(reader);
    for (size_t h = 0; h < count; h++) {
        Topics first = fit_part(reader, &spool, &(Part){1, 2, seed + h}, fit),
               second = fit_part(reader, &spool, &(Part){2, 2, seed + h}, fit);
        resolutions[h] = topic_resolution(&first, &second);
        detail("halving %zu: %.4f", h + 1, resolutions[h]);
        progress_show("halvings", (double)h + 1, (double)count);
        topics_free(&first);
        topics_free(&second);
    }
    document_spool_free(&spool);
}
