#include "analyse/measures/measures.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <inttypes.h>
#include <math.h>

#include "analyse/measures/coherence.h"
#include "analyse/measures/distances.h"
#include "analyse/measures/label_agreement.h"
#include "analyse/measures/perplexity.h"
#include "analyse/measures/resolution.h"
#include "analyse/measures/sweep.h"
#include "base/error.h"
#include "table/table_writer.h"

enum { DIGITS = 7 };

static void put_figure(Output *output, const char *name, double value) {
    table_put_visible(output, name);
    table_put_real(output, value, DIGITS);
    table_end_row(output);
}

// The resolution is a cosine: one minus the distance.
static void compare(const Evaluation *evaluation, const char *name, Distance distance) {
    Topics first = topics_read(evaluation->files[0]), second = topics_read(evaluation->files[1]);
    Matching matching = match_topics(&first, &second, distance);
    double base = distance == DISTANCE_COSINE, sign = 1 - 2 * base;
    put_figure(evaluation->output, name, base + sign * matching.mean);
    for (size_t k = 0; evaluation->by_topic && k < first.probabilities.columns; k++) {
        buffer_format(output_buffer(evaluation->output), "topic%zu:topic%u:", k + 1,
                      matching.partners[k] + 1);
        put_figure(evaluation->output, name, base + sign * matching.distances[k]);
    }
    free(matching.partners);
    free(matching.distances);
    topics_free(&first);
    topics_free(&second);
}

void measure_l1(const Evaluation *evaluation) {
    compare(evaluation, "l1", DISTANCE_L1);
}
void measure_resolution(const Evaluation *evaluation) {
    compare(evaluation, "resolution", DISTANCE_COSINE);
}

void measure_halvings(const Evaluation *evaluation) {
    Buffer fit = {0};
    if (evaluation->fit)
        buffer_add_text(&fit, evaluation->fit);
    else
        buffer_format(&fit, "tts-fit -q -k %zu%s -o -", evaluation->K,
                      evaluation->paper ? " --paper" : "");
    size_t count = evaluation->halvings;
    double *resolutions = allocate(count, sizeof *resolutions);
    CountsReader *reader = counts_open(evaluation->files, 1);
    resolve_halvings(reader, buffer_text(&fit), evaluation->seed, resolutions, count);
    gsl_sort(resolutions, 1, count);
    put_figure(evaluation->output, "resolution", gsl_stats_mean(resolutions, 1, count));
    static const char *const quartiles[] = {"q1", "median", "q3"};
    for (size_t q = 0; q < COUNT_OF(quartiles); q++)
        put_figure(evaluation->output, quartiles[q],
                   gsl_stats_quantile_from_sorted_data(resolutions, 1, count, (double)(q + 1) / 4));
    note("%zu halvings of %" PRIu64 " documents, each half fitted by: %s", count, reader->documents,
         fit.bytes);
    counts_close(reader);
    buffer_free(&fit);
    free(resolutions);
}

static Topics read_smoothed(const Evaluation *evaluation) {
    Topics topics = topics_read(evaluation->files[0]),
           smoothed = smoothed_topics(&topics, evaluation->train);
    topics_free(&topics);
    return smoothed;
}

void measure_labels(const Evaluation *evaluation) {
    Topics smoothed = evaluation->train ? read_smoothed(evaluation) : (Topics){0};
    Weights weights = evaluation->train ? scoring_weights(&smoothed, evaluation->train)
                                        : weights_read(evaluation->files[0]);
    Labels labels = labels_for(evaluation->files[1], evaluation->by, &weights.documents);
    Agreement agreement = label_agreement(&weights, &labels);
    put_figure(evaluation->output, "nmi", agreement.mutual_information);
    put_figure(evaluation->output, "D", agreement.distance);
    put_figure(evaluation->output, "S", agreement.mean_similarity);
    for (size_t l = 0; l < labels.labels.count; l++) {
        if (isnan(agreement.similarities[l]))
            continue;
        Buffer name = {0};
        buffer_format(&name, "S:%s", names_text(&labels.labels, l));
        put_figure(evaluation->output, buffer_text(&name), agreement.similarities[l]);
        buffer_free(&name);
    }
    note("%zu of %zu documents have both weights and a label", agreement.documents,
         weights.documents.count);
    free(agreement.similarities);
    weights_free(&weights);
    topics_free(&smoothed);
    labels_free(&labels);
}

void measure_perplexity(const Evaluation *evaluation) {
    Topics smoothed = read_smoothed(evaluation);
    Completion completion = complete_documents(&smoothed, evaluation->files[1], evaluation->seed);
    if (!completion.scored)
        fail("%s has too few known words to score", evaluation->files[1]);
    put_figure(evaluation->output, "perplexity", completion.perplexity);
    note("scored %" PRIu64 " tokens; skipped %" PRIu64 " that are not in %s", completion.scored,
         completion.unknown,
         evaluation->train
             ? "the training counts"
             : "the topics (--train makes fits of different vocabularies comparable)");
    topics_free(&smoothed);
}

void measure_coherence(const Evaluation *evaluation) {
    static const char *const names[] = {"npmi", "umass"};
    Topics topics = topics_read(evaluation->files[0]);
    CountsReader *reader = counts_open(evaluation->files + 1, 1);
    Matrix scores = topic_coherence(&topics, reader, evaluation->words, evaluation->epsilon);
    for (size_t m = 0; m < COUNT_OF(names); m++)
        put_figure(evaluation->output, names[m], mean_coherence(&scores, m));
    for (size_t m = 0; evaluation->by_topic && m < COUNT_OF(names); m++)
        for (size_t k = 0; k < scores.columns; k++) {
            buffer_format(output_buffer(evaluation->output), "topic%zu:", k + 1);
            put_figure(evaluation->output, names[m], matrix_row(&scores, m)[k]);
        }
    matrix_free(&scores);
    counts_close(reader);
    topics_free(&topics);
}

void measure_runs(const Evaluation *evaluation, const TextList *runs) {
    const char *usual = evaluation->paper ? "tts-fit -q --paper -o -" : "tts-fit -q -o -";
    SweepRow *rows = measure_sweep(runs, &(SweepOptions){evaluation->fit ? evaluation->fit : usual,
                                                         evaluation->seed, evaluation->words});
    sweep_write(rows, runs->count, evaluation->output);
    free(rows);
}
