#include "evaluate/sweep.h"

#include <math.h>
#include <stdio.h>

#include "base/error.h"
#include "base/subprocess.h"
#include "evaluate/coherence.h"
#include "evaluate/halvings.h"
#include "evaluate/prediction.h"
#include "stream/run_file.h"

static SweepRow measure_run(const char *run, size_t words) {
    char *topics_path = file_or_in_run(run, "topics.tsv.gz"),
         *counts = file_or_in_run(run, "counts.gz");
    Topics topics = topics_read(topics_path);
    CountsReader *reader = counts_open((const char *const *)&counts, 1);
    Matrix scores = topic_coherence(&topics, reader, words, 1);
    SweepRow row = {scores.columns, NAN, mean_coherence(&scores, 0), NAN};
    matrix_free(&scores);
    counts_close(reader);
    topics_free(&topics);
    free(topics_path);
    free(counts);
    return row;
}

// The first line that a failed command wrote of an error, or failing that its last.
static void warn_of_failure(size_t K, const char *errors) {
    char line[1024] = "it gave no reason";
    FILE *file = fopen(errors, "re");
    while (file && fgets(line, sizeof line, file) && !strstr(line, "error: "))
        continue;
    if (file)
        fclose(file);
    warning("half of the documents could not be fitted at K=%zu, which is left unmeasured: %.*s", K,
            (int)strcspn(line, "\n"), line);
}

static bool fit_half(const char *fit, size_t K, const char *half, Topics *topics) {
    char *path = scratch_file_new(), *errors = scratch_file_new();
    Buffer command = {0};
    buffer_format(&command, "%s -k %zu", fit, K);
    bool is_fitted = try_filter(command.bytes, half, path, errors);
    if (is_fitted)
        *topics = topics_read(path);
    else
        warn_of_failure(K, errors);
    buffer_free(&command);
    scratch_file_free(path);
    scratch_file_free(errors);
    return is_fitted;
}

// The words that are scored are those of the half that was fitted, whatever K is.
static void measure_halves(SweepRow *row, char *const halves[2], const SweepOptions *options) {
    Topics topics[2] = {0};
    if (fit_half(options->fit, row->K, halves[0], &topics[0]) &&
        fit_half(options->fit, row->K, halves[1], &topics[1])) {
        double surprise = 0, scored = 0;
        for (size_t i = 0; i < 2; i++) {
            Topics smoothed = smoothed_topics(&topics[i], halves[i]);
            Completion completion = complete_documents(&smoothed, halves[1 - i], options->seed);
            surprise +=
                completion.scored ? (double)completion.scored * log(completion.perplexity) : 0;
            scored += (double)completion.scored;
            topics_free(&smoothed);
        }
        row->perplexity = scored > 0 ? exp(surprise / scored) : NAN;
        row->stability = topic_resolution(&topics[0], &topics[1]);
    }
    topics_free(&topics[0]);
    topics_free(&topics[1]);
}

static int by_topic_count(const void *left, const void *right) {
    const SweepRow *a = left, *b = right;
    return (a->K > b->K) - (a->K < b->K);
}

SweepRow *measure_sweep(const TextList *runs, const SweepOptions *options) {
    SweepRow *rows = allocate(runs->count, sizeof *rows);
    for (size_t i = 0; i < runs->count; i++)
        rows[i] = measure_run(runs->items[i], options->words);
    qsort(rows, runs->count, sizeof *rows, by_topic_count);
    for (size_t i = 1; i < runs->count; i++)
        if (rows[i].K == rows[i - 1].K)
            fail("two of the runs have %zu topics; a sweep has one for each K", rows[i].K);
    char *counts = file_or_in_run(runs->items[0], "counts.gz"), *halves[2];
    CountsReader *reader = counts_open((const char *const *)&counts, 1);
    write_halves(reader, options->seed, halves);
    counts_close(reader);
    for (size_t i = 0; i < runs->count; i++) {
        measure_halves(&rows[i], halves, options);
        note("K=%zu: perplexity %.6g, coherence %.3f, stability %.3f", rows[i].K,
             rows[i].perplexity, rows[i].coherence, rows[i].stability);
    }
    scratch_file_free(halves[0]);
    scratch_file_free(halves[1]);
    free(counts);
    return rows;
}
