#include "analyse/measures/sweep.h"

#include <math.h>
#include <stdio.h>

#include "analyse/measures/coherence.h"
#include "analyse/measures/compare.h"
#include "analyse/measures/perplexity.h"
#include "base/error.h"
#include "base/shell.h"
#include "base/temporary_files.h"
#include "format/run_folder.h"
#include "format/topics.h"
#include "table/table_writer.h"

enum { DIGITS = 7 };

// What could not be measured is NaN.
typedef struct {
    size_t K;
    double perplexity, coherence, stability;
} SweepRow;

static SweepRow measure_run(const char *run, size_t words) {
    char *topics_path = file_or_in_run(run, RUN_TOPICS), *counts = file_or_in_run(run, RUN_COUNTS);
    Topics topics = topics_read(topics_path);
    CountsReader *reader = counts_open((const char *const *)&counts, 1);
    Matrix scores = topic_coherence(&topics, reader, words, 1);
    SweepRow row = {scores.columns, NAN, mean_coherence(&scores, NPMI), NAN};
    matrix_free(&scores);
    counts_close(reader);
    topics_free(&topics);
    free(topics_path);
    free(counts);
    return row;
}

// Quotes the first error that the failed command wrote, or failing that its last line.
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
    int status = try_filter(command.bytes, half, path, errors);
    // A half may be too small for K, but a fit that was killed says nothing about K.
    if (is_status_of_kill(status))
        fail("the fit of half of the documents at K=%zu was ended by a signal: %s", K,
             strsignal(status - SIGNALLED));
    bool is_fitted = status == 0;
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
        double log_loss = 0, scored = 0;
        for (size_t i = 0; i < 2; i++) {
            Topics smoothed = smoothed_topics(&topics[i], halves[i]);
            Completion completion = complete_documents(&smoothed, halves[1 - i], options->seed);
            log_loss +=
                completion.scored ? (double)completion.scored * log(completion.perplexity) : 0;
            scored += (double)completion.scored;
            topics_free(&smoothed);
        }
        row->perplexity = scored > 0 ? exp(log_loss / scored) : NAN;
        row->stability = topic_resolution(&topics[0], &topics[1]);
    }
    topics_free(&topics[0]);
    topics_free(&topics[1]);
}

static int by_topic_count(const void *left, const void *right) {
    const SweepRow *a = left, *b = right;
    return (a->K > b->K) - (a->K < b->K);
}

// Returns a row for each run folder, by rising K. The caller frees them.
static SweepRow *measure_sweep(const TextList *runs, const SweepOptions *options) {
    SweepRow *rows = allocate(runs->count, sizeof *rows);
    for (size_t i = 0; i < runs->count; i++)
        rows[i] = measure_run(runs->items[i], options->words);
    qsort(rows, runs->count, sizeof *rows, by_topic_count);
    for (size_t i = 1; i < runs->count; i++)
        if (rows[i].K == rows[i - 1].K)
            fail("two of the runs have %zu topics; a sweep has one for each K", rows[i].K);
    char *counts = file_or_in_run(runs->items[0], RUN_COUNTS), *halves[2];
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

// A K is stable if it reaches STABLE, or comes near the most stable of the sweep. Two K predict
// about as well if they differ by a small part of the sweep's range, or by LEAST_GAIN.
static const double STABLE = 0.8, NEAR_MOST_STABLE = 0.9, SMALL_PART = 0.05, LEAST_GAIN = 0.001;

// One topic is always stable, so it sets no standard.
static double needed_stability(const SweepRow *rows, size_t count) {
    double most = 0;
    for (size_t i = 0; i < count; i++)
        if (rows[i].K > 1)
            most = fmax(most, rows[i].stability);
    return fmin(STABLE, NEAR_MOST_STABLE * most);
}

// The row that has the least perplexity among those that reach `stability`, or NULL.
static const SweepRow *best_of(const SweepRow *rows, size_t count, double stability) {
    const SweepRow *best = NULL;
    for (const SweepRow *row = rows; row < rows + count; row++)
        if (row->stability >= stability && row->perplexity < (best ? best->perplexity : INFINITY))
            best = row;
    return best;
}

static double percent_worse(const SweepRow *row, const SweepRow *best) {
    return percent(row->perplexity - best->perplexity, best->perplexity);
}

// `best` predicts best of the stable fits, and `overall` of all.
static void explain(const SweepRow *chosen, const SweepRow *best, const SweepRow *overall,
                    Buffer *reason) {
    if (chosen == best)
        buffer_format(reason, "It predicts held-out documents best%s (perplexity %.5g)",
                      best == overall ? "" : " of the stable fits", best->perplexity);
    else
        buffer_format(reason,
                      "It predicts held-out documents about as well as K=%zu (%.2g%% more "
                      "perplexity) with fewer topics",
                      best->K, percent_worse(chosen, best));
    buffer_format(reason, ", and its stability is %.2f%s.", chosen->stability,
                  chosen->stability < STABLE ? ", which is low" : "");
    if (overall != best)
        buffer_format(reason,
                      " K=%zu predicts better (%.5g), but halves of the documents agree less on "
                      "its topics (%.2f).",
                      overall->K, overall->perplexity, overall->stability);
}

// Among the K whose topics are stable, the smallest that predicts about as well as the best. `rows`
// are by rising K. Returns 0 if none was measured. Appends a sentence or two to `reason`.
static size_t choose_from_sweep(const SweepRow *rows, size_t count, Buffer *reason) {
    double stability = needed_stability(rows, count), worst = 0;
    const SweepRow *best = best_of(rows, count, stability), *chosen = rows;
    if (!best) {
        buffer_add_text(reason, "No K could be measured on halves of the documents.");
        return 0;
    }
    for (size_t i = 0; i < count; i++)
        worst = fmax(worst, rows[i].perplexity);
    double allowed = fmax(LEAST_GAIN * best->perplexity, SMALL_PART * (worst - best->perplexity));
    while (!(chosen->stability >= stability && chosen->perplexity <= best->perplexity + allowed))
        chosen++;
    explain(chosen, best, best_of(rows, count, 0), reason);
    if (count > 1 && (chosen == &rows[count - 1] || (chosen == rows && chosen->K > 2)))
        buffer_format(reason, " No %s K was tried.", chosen == rows ? "smaller" : "larger");
    return chosen->K;
}

static void write_sweep(const SweepRow *rows, size_t count, Output *output) {
    Buffer reason = {0};
    size_t K = choose_from_sweep(rows, count, &reason);
    if (K)
        buffer_format(output_buffer(output), "# choice: %zu\n", K);
    buffer_format(output_buffer(output), "# reason: %s\n", buffer_text(&reason));
    if (K)
        note("K=%zu is the choice. %s", K, buffer_text(&reason));
    table_put_header(output, "k\tperplexity\tcoherence\tstability", "", 0);
    for (const SweepRow *row = rows; row < rows + count; row++) {
        table_put_count(output, row->K);
        table_put_reals(output, (double[]){row->perplexity, row->coherence, row->stability}, 3,
                        DIGITS);
        table_end_row(output);
    }
    buffer_free(&reason);
}

void compare_sweep(const TextList *runs, const SweepOptions *options, Output *output) {
    SweepRow *rows = measure_sweep(runs, options);
    write_sweep(rows, runs->count, output);
    free(rows);
}
