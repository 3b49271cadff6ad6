// Explains the fractions in a table. Lines of means, percentages or TPM beside the counts are left
// out. Any other fraction stops the import, with the option that would read it.
#include <math.h>

#include "base/error.h"
#include "import/checks/checked_axis.h"

enum { BITS_OF_FRACTIONS = 8, BITS_OF_WHOLE_NUMBERS = 30 };

// The place of the last decimal that the values were printed with.
static double last_decimal(const double *values, size_t count) {
    double unit = 1;
    for (size_t k = 0; k < count; k++)
        while (unit > 2e-6 && fabs(values[k] / unit - round(values[k] / unit)) > 1e-4)
            unit /= 10;
    return unit;
}

// The evidence that a line is one multiple of the sum of the others, as a mean or a percentage of
// the whole is; or -1 if it is not. The others that are so themselves add their own rounding.
static double bits_of_multiple(const CheckedAxis *axis, size_t line) {
    const CheckedAxis *other = axis->other;
    double own = axis->stats[line].sum, factor = own / (axis->sum - own), bits = 0;
    if (!(factor > 0) || isinf(factor))
        return -1;
    double *values = line_values(axis, line), unit = last_decimal(values, other->active_count);
    for (size_t k = 0; k < other->active_count && bits >= 0; k++) {
        double expected = factor * (other->stats[other->active[k]].sum - values[k]);
        double slack = unit < 1 ? unit * (1 + factor) + 2e-3 * expected : 0.75;
        if (fabs(values[k] - expected) > slack)
            bits = -1;
        else if (k && values[k] > 0) // one value goes to fix the factor
            bits += unit < 1 ? fmax(0, log2(values[k] / slack)) : coincidence_bits(values[k] / 4);
    }
    free(values);
    return bits;
}

static bool is_mean_or_percentage(const CheckedAxis *axis, uint32_t line) {
    const LineStats *stats = &axis->stats[line];
    // A whole number may be a rounded mean, but a total is left to its own check.
    double mean = axis->sum / (double)axis->active_count;
    if (!stats->fractions && fabs(stats->sum - mean) > 0.5 * (double)axis->other->active_count)
        return false;
    if (bits_of_multiple(axis, line) <
        (stats->fractions ? BITS_OF_FRACTIONS : BITS_OF_WHOLE_NUMBERS))
        return false;
    // Where all documents have the same shares, every line is such a multiple.
    for (size_t k = 0; k < smaller(axis->active_count, MOST_AT_END); k++)
        if (axis->stats[axis->active[k]].sum > 0 && bits_of_multiple(axis, axis->active[k]) < 0)
            return true;
    return false;
}

// Whether a sum is that of proportions, of percentages, or of parts per million.
static bool is_normalised(double sum) {
    return fabs(sum - 1) < 2e-3 || fabs(sum - 100) < 0.2 || fabs(sum - 1e6) < 100;
}

// Columns of fractions that add up to 1, 100 or a million, beside columns that do not: Salmon's
// TPM, or Bracken's share for each sample.
static void check_shares(CheckedAxis *axis) {
    size_t shares = 0, other_fractions = 0;
    for (size_t k = 0; k < axis->active_count; k++) {
        const LineStats *stats = &axis->stats[axis->active[k]];
        shares += is_normalised(stats->sum);
        other_fractions += !is_normalised(stats->sum) && stats->fractions;
    }
    for (size_t k = 0; k < axis->active_count && 2 * shares <= axis->active_count; k++) {
        const LineStats *stats = &axis->stats[axis->active[k]];
        if (is_normalised(stats->sum) && 2 * stats->fractions > stats->nonzeros &&
            stats->nonzeros > 2 &&
            (!other_fractions || (shares == 1 && stats->sum > 1000 && axis->active_count < 8)))
            flag_line(axis, axis->active[k]);
    }
    leave_out_flagged(axis, "shares of a whole");
}

void check_means_and_percentages(CheckedAxis *axis) {
    for (size_t k = 0; k < axis->active_count && axis->active_count > 2; k++) {
        uint32_t line = axis->active[k];
        bool at_end = k < 2 || k + MOST_AT_END >= axis->active_count;
        if (!at_end || !is_mean_or_percentage(axis, line))
            continue;
        flag_line(axis, line);
        report_flagged(axis, axis->stats[line].fractions,
                       "a mean, a percentage or a sum of the others");
    }
    update_stats(axis);
    if (!axis->is_rows && !axis->grid->options->depth)
        check_shares(axis);
}

// Estimated counts have large totals that differ; proportions have one total, or small ones.
static bool looks_like_shares(const CheckedAxis *axis) {
    size_t normalised = 0, nonzeros = 0;
    for (size_t i = 0; i < axis->count; i++) {
        normalised += is_normalised(axis->stats[i].sum);
        nonzeros += axis->stats[i].sum > 0;
    }
    return 2 * normalised > nonzeros;
}

typedef struct {
    uint32_t row, column;
    double value; // 0 if there is none
} Fraction;

static Fraction first_fraction(const CheckedAxis *rows) {
    bool may_have_one = false;
    for (size_t i = 0; i < rows->count; i++)
        may_have_one |= rows->stats[i].fractions || rows->states[i] == FLAGGED;
    may_have_one |= memchr(rows->other->states, FLAGGED, rows->other->count) != NULL;
    for (CellWalk walk = {.matrix = &rows->grid->cells}; may_have_one && cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++)
            if (!is_whole(walk.values[i]) && rows->states[walk.rows[i]] != LEFT_OUT &&
                rows->other->states[walk.columns[i]] != LEFT_OUT)
                return (Fraction){walk.rows[i], walk.columns[i], walk.values[i]};
    return (Fraction){0};
}

void require_whole_counts(CheckedAxis *rows) {
    const Grid *grid = rows->grid;
    update_stats(rows);
    Fraction cell = grid->options->depth ? (Fraction){0} : first_fraction(rows);
    if (cell.value == 0)
        return;
    bool are_shares =
        looks_like_shares(rows) || looks_like_shares(rows->other) ||
        rows->sum < 2 * (double)smaller(rows->active_count, rows->other->active_count);
    if (grid->options->round && are_shares)
        warning("%s: the values look like proportions, which --round does not make counts; "
                "--depth N scales every document to N",
                grid->path);
    if (grid->options->round)
        return;
    Buffer place = {0};
    if (grid->row_lines)
        buffer_format(&place, ":%zu", grid->row_lines[cell.row]);
    fail("%s%s: in row '%.60s' and column '%.60s', %.10g is not a whole number: %s; if the row or "
         "the column holds no counts, --ignore leaves it out",
         grid->path, buffer_text(&place), line_name(rows, cell.row).text,
         line_name(rows->other, cell.column).text, cell.value,
         are_shares ? "proportions and percentages are not counts, and the method needs each "
                      "document's size; --depth N scales every document to N"
                    : "estimated counts want --round, and proportions want --depth N");
}
