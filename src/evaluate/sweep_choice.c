#include "evaluate/sweep_choice.h"

#include <math.h>

#include "stream/table_writer.h"

enum { DIGITS = 7 };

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

// The row that has the least perplexity among those that are so stable, or NULL.
static const SweepRow *best_of(const SweepRow *rows, size_t count, double stability) {
    const SweepRow *best = NULL;
    for (const SweepRow *row = rows; row < rows + count; row++)
        if (row->stability >= stability && row->perplexity < (best ? best->perplexity : INFINITY))
            best = row;
    return best;
}

static double excess(const SweepRow *row, const SweepRow *best) {
    return percent(row->perplexity - best->perplexity, best->perplexity);
}

static void explain(const SweepRow *chosen, const SweepRow *best, const SweepRow *overall,
                    Buffer *reason) {
    if (chosen == best)
        buffer_format(reason, "It predicts held-out documents best%s (perplexity %.5g)",
                      best == overall ? "" : " of the stable fits", best->perplexity);
    else
        buffer_format(reason,
                      "It predicts held-out documents about as well as K=%zu (%.2g%% more "
                      "perplexity) with fewer topics",
                      best->K, excess(chosen, best));
    buffer_format(reason, ", and its stability is %.2f%s.", chosen->stability,
                  chosen->stability < STABLE ? ", which is low" : "");
    if (overall != best)
        buffer_format(reason,
                      " K=%zu predicts better (%.5g), but halves of the documents agree less on "
                      "its topics (%.2f).",
                      overall->K, overall->perplexity, overall->stability);
}

size_t choose_from_sweep(const SweepRow *rows, size_t count, Buffer *reason) {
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

void sweep_write(const SweepRow *rows, size_t count, Output *output) {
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
