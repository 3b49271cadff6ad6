#include "analyse/measures/sweep.h"

#include <math.h>
#include <stdio.h>

#include "analyse/measures/coherence.h"
#include "analyse/measures/halves.h"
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

static bool fit_half(const char *fit, size_t K, const char *half, bool is_shown, Topics *topics) {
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
    else if (is_shown)
        warn_of_failure(K, errors);
    buffer_free(&command);
    scratch_file_free(path);
    scratch_file_free(errors);
    return is_fitted;
}

// The words that are scored are those of the half that was fitted, whatever K is.
static void measure_halves(SweepRow *row, char *const halves[2], const SweepOptions *options,
                           bool is_shown) {
    Topics topics[2] = {0};
    if (fit_half(options->fit, row->K, halves[0], is_shown, &topics[0]) &&
        fit_half(options->fit, row->K, halves[1], is_shown, &topics[1])) {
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
        Matches matches = match_halves(topics, halves);
        row->stability = mean_score(&matches);
        matches_free(&matches);
    }
    topics_free(&topics[0]);
    topics_free(&topics[1]);
}

static int by_topic_count(const void *left, const void *right) {
    const SweepRow *a = left, *b = right;
    return (a->K > b->K) - (a->K < b->K);
}

typedef struct {
    SweepRow *rows; // for each run folder, by rising K
    size_t count;
    double baseline; // the perplexity with one topic, or NaN
} Sweep;

static Sweep measure_sweep(const TextList *runs, const SweepOptions *options) {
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
        measure_halves(&rows[i], halves, options, true);
        note("K=%zu: perplexity %.6g, coherence %.3f, stability %.3f", rows[i].K,
             rows[i].perplexity, rows[i].coherence, rows[i].stability);
    }
    SweepRow one = rows->K == 1 ? *rows : (SweepRow){1, NAN, NAN, NAN};
    if (rows->K > 1)
        measure_halves(&one, halves, options, false);
    scratch_file_free(halves[0]);
    scratch_file_free(halves[1]);
    free(counts);
    return (Sweep){rows, runs->count, one.perplexity};
}

// A K is stable if it reaches STABLE, or comes near the most stable of the sweep. Two K predict
// about as well if they differ by a small part of the sweep's range, or by LEAST_GAIN.
static const double STABLE = 0.6, NEAR_MOST_STABLE = 0.9, SMALL_PART = 0.05, LEAST_GAIN = 0.001;
static const double CHANCE_STABILITY = 0.2;

// A few topics of noise may hold in both halves by luck, but they predict no better than one does.
static bool has_topics(const Sweep *sweep, const SweepRow *row) {
    return row->stability >= CHANCE_STABILITY && !isnan(row->perplexity) &&
           !(row->perplexity > (1 - LEAST_GAIN) * sweep->baseline);
}

static double needed_stability(const Sweep *sweep) {
    double most = 0;
    for (const SweepRow *row = sweep->rows; row < sweep->rows + sweep->count; row++)
        if (has_topics(sweep, row))
            most = fmax(most, row->stability);
    return fmin(STABLE, NEAR_MOST_STABLE * most);
}

// The row that has the least perplexity among those with topics that reach `stability`, or NULL.
static const SweepRow *best_of(const Sweep *sweep, double stability) {
    const SweepRow *best = NULL;
    for (const SweepRow *row = sweep->rows; row < sweep->rows + sweep->count; row++)
        if (has_topics(sweep, row) && row->stability >= stability &&
            (!best || row->perplexity < best->perplexity))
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

// Among the K whose topics are stable, the smallest that predicts about as well as `best`. Appends
// a sentence or two to `reason`.
static size_t choose_stable(const Sweep *sweep, const SweepRow *best, double stability,
                            Buffer *reason) {
    const SweepRow *first = sweep->rows, *last = first + sweep->count - 1, *chosen = first;
    double worst = 0;
    for (const SweepRow *row = first; row <= last; row++)
        worst = fmax(worst, row->perplexity);
    double allowed = fmax(LEAST_GAIN * best->perplexity, SMALL_PART * (worst - best->perplexity));
    while (!(has_topics(sweep, chosen) && chosen->stability >= stability &&
             chosen->perplexity <= best->perplexity + allowed))
        chosen++;
    explain(chosen, best, best_of(sweep, 0), reason);
    if (first != last && (chosen == last || (chosen == first && chosen->K > 2)))
        buffer_format(reason, " No %s K was tried.", chosen == first ? "smaller" : "larger");
    return chosen->K;
}

// For a sweep in which no K has topics. One topic is then the choice if it was tried.
static size_t choose_none(const Sweep *sweep, Buffer *reason) {
    const SweepRow *first = sweep->rows;
    bool is_measured = false;
    for (const SweepRow *row = first; row < first + sweep->count; row++)
        is_measured |= row->K > 1 && !isnan(row->perplexity);
    size_t K = first->K == 1 && !isnan(first->perplexity);
    if (!is_measured) {
        buffer_format(reason, "No %sK could be measured on halves of the documents.",
                      K ? "other " : "");
        return K;
    }
    buffer_format(reason,
                  "There are no topics to find: at each K, halves of the documents do not agree on "
                  "them, or they predict no better than one topic.%s",
                  first->K > 2 ? " No smaller K was tried." : "");
    if (!K)
        warning("%s", buffer_text(reason));
    return K;
}

static void write_sweep(const Sweep *sweep, Output *output) {
    Buffer reason = {0};
    double stability = needed_stability(sweep);
    const SweepRow *best = best_of(sweep, stability);
    size_t K = best ? choose_stable(sweep, best, stability, &reason) : choose_none(sweep, &reason);
    if (K)
        buffer_format(output_buffer(output), "# choice: %zu\n", K);
    buffer_format(output_buffer(output), "# reason: %s\n", buffer_text(&reason));
    if (K)
        note("K=%zu is the choice. %s", K, buffer_text(&reason));
    table_put_header(output, "k\tperplexity\tcoherence\tstability", "", 0);
    for (const SweepRow *row = sweep->rows; row < sweep->rows + sweep->count; row++) {
        table_put_count(output, row->K);
        table_put_reals(output, (double[]){row->perplexity, row->coherence, row->stability}, 3,
                        DIGITS);
        table_end_row(output);
    }
    buffer_free(&reason);
}

void compare_sweep(const TextList *runs, const SweepOptions *options, Output *output) {
    Sweep sweep = measure_sweep(runs, options);
    write_sweep(&sweep, output);
    free(sweep.rows);
}
