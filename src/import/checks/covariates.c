// Finds covariates among the counts of a table: numbers that describe a sample or a feature, such
// as an index, an id, a year, a coordinate, a length or an age. They stand at one end of the counts
// or among columns of text, so only such lines are looked at.
#include <math.h>

#include "import/checks/checked_axis.h"

// A summary of the numbers along one line.
typedef struct {
    size_t count;
    double first, least, most, mean, variance;
    bool steps_by_one, rises; // from each value to the next
    double rest;              // the mean sum of the other lines
    // A true count grows with the sum of the others, since both grow with a document's length; or,
    // where all documents have one length, it falls as they grow.
    bool follows_rest;
} ValueSummary;

// With `trim`, the last cell is passed over: it may lie in a line of totals.
static ValueSummary summarise_values(const CheckedAxis *axis, size_t line, bool trim) {
    const CheckedAxis *other = axis->other;
    double *values = line_values(axis, line);
    size_t count = other->active_count - trim;
    ValueSummary summary = {count,        values[0], values[0], values[0], .steps_by_one = true,
                            .rises = true};
    for (size_t k = 0; k < count; k++) {
        summary.least = values[k] < summary.least ? values[k] : summary.least;
        summary.most = values[k] > summary.most ? values[k] : summary.most;
        summary.mean += values[k];
        summary.rest += other->stats[other->active[k]].sum - values[k];
        summary.steps_by_one &= !k || values[k] == values[k - 1] + 1;
        summary.rises &= !k || values[k] > values[k - 1];
    }
    summary.mean /= (double)count;
    summary.rest /= (double)count;
    double own = 0, shared = 0, others = 0;
    for (size_t k = 0; k < count; k++) {
        double rest = other->stats[other->active[k]].sum - values[k] - summary.rest;
        own += (values[k] - summary.mean) * (values[k] - summary.mean);
        shared += (values[k] - summary.mean) * rest;
        others += rest * rest;
    }
    summary.variance = own / (double)larger(count - 1, 1);
    bool has_one_length = own > 0 && own + 2 * shared + others < 0.02 * own;
    summary.follows_rest =
        count > 2 && (has_one_length || (count >= 6 && shared > 0.7 * sqrt(own * others)));
    free(values);
    return summary;
}

enum { ENOUGH_STEPS = 5 }; // to take 1, 2, 3 and so on for an index, whatever its name

// What a line's numbers look like, or NULL if they look like counts. A count near m varies by at
// least sqrt(m), so large numbers that lie closer together than that are labels.
static const char *kind_of_covariate(const CheckedAxis *axis, size_t line,
                                     const ValueSummary *summary, bool among_text) {
    if (summary->count < 2 || axis->stats[line].fractions)
        return NULL;
    double others_mean = summary->rest / (double)(axis->active_count - 1);
    bool is_apart =
        among_text || summary->mean > 4 * others_mean || 4 * summary->mean < others_mean;
    if (summary->least >= 1800 && summary->most <= 2100 &&
        (name_has_word(axis, line, "year") ||
         ((is_apart || summary->count >= ENOUGH_CELLS) && summary->variance < summary->mean / 2 &&
          (among_text || !summary->follows_rest))))
        return "a year";
    if (summary->steps_by_one &&
        (summary->count >= ENOUGH_STEPS ||
         (summary->count > 2 && name_has_word(axis, line, "index|unnamed|id"))))
        return "an index";
    if (summary->follows_rest)
        return NULL;
    if (summary->least >= 1000 && is_apart && summary->variance < summary->mean / 20 &&
        (summary->count > 3 || summary->mean > 100 * summary->rest || among_text))
        return "an id or a date";
    if (summary->least > 0 && summary->mean > 1000 * summary->rest && summary->count > 2)
        return "an id or a coordinate";
    return NULL;
}

// Two lines that are far larger than the rest, the second always a little past the first.
static bool is_interval(const CheckedAxis *axis, size_t start, size_t end) {
    double first = axis->stats[start].sum, second = axis->stats[end].sum;
    if (axis->active_count < 3 || axis->other->active_count < 3 || second <= first ||
        first < 20 * (axis->sum - first - second) / (double)(axis->active_count - 2) ||
        (second > 1.2 * first && axis->other->active_count < ENOUGH_CELLS) || second > 2 * first)
        return false;
    double *starts = line_values(axis, start), *ends = line_values(axis, end);
    size_t k = 0;
    while (k < axis->other->active_count && starts[k] < ends[k])
        k++;
    free(starts);
    free(ends);
    return k == axis->other->active_count && (k >= ENOUGH_CELLS || second < 1.02 * first);
}

// Returns whether the line is a covariate. It `leads` if only covariates come before it.
static bool report_if_covariate(CheckedAxis *axis, size_t line, bool among_text, bool leads) {
    if (axis->stats[line].nonzeros + 2 < axis->other->active_count)
        return false;
    ValueSummary summary = summarise_values(axis, line, false);
    const char *what = kind_of_covariate(axis, line, &summary, among_text);
    if (!what && summary.count > 3) {
        summary = summarise_values(axis, line, true);
        what = kind_of_covariate(axis, line, &summary, among_text);
    }
    if (!what)
        return false;
    flag_line(axis, line);
    bool is_index = summary.steps_by_one && summary.first <= 1;
    bool is_sure = among_text || (is_index && (leads || summary.count >= ENOUGH_CELLS));
    report_flagged(axis, is_sure, what);
    return true;
}

// Columns of text cut the numbers into blocks. Returns the end of the block that begins at `start`.
static size_t block_end(const CheckedAxis *axis, size_t start) {
    const uint32_t *blocks = axis->grid->column_blocks;
    size_t end = start;
    while (end < axis->count && blocks[end] == blocks[start])
        end++;
    return end;
}

// The widest block is the counts.
static void check_among_text(CheckedAxis *axis) {
    const uint32_t *blocks = axis->grid->column_blocks;
    size_t widest = 0, counts_block = 0;
    for (size_t start = 0, end; start < axis->count; start = end) {
        end = block_end(axis, start);
        if (end - start > widest) {
            widest = end - start;
            counts_block = blocks[start];
        }
    }
    size_t outside = axis->count - widest;
    for (size_t j = 0; j < axis->count && outside <= 8 * (size_t)MOST_AT_END; j++)
        if (blocks[j] != counts_block && axis->states[j] == ACTIVE)
            (void)report_if_covariate(axis, j, true, false);
    for (size_t start = 0, end; start < axis->count; start = end) {
        end = block_end(axis, start);
        for (size_t j = start; j < end && end - start <= MOST_AT_END; j++)
            if (2 * (end - start) <= widest)
                flag_line(axis, j);
    }
    warn_of_flagged(axis, "metadata, which text sets apart from the counts");
}

void check_covariates_by_value(CheckedAxis *axis) {
    if (!axis->is_rows && axis->grid->column_blocks)
        check_among_text(axis);
    update_stats(axis);
    for (size_t k = 0; k < 2 && k + 1 < axis->active_count && !axis->is_stale; k++)
        if (is_interval(axis, axis->active[k], axis->active[k + 1])) {
            flag_line(axis, axis->active[k]);
            flag_line(axis, axis->active[k + 1]);
            leave_out_flagged(axis, "the coordinates of a start and an end");
            mark_as_words(axis->other);
        }
    for (int last = 0; last < 2; last++) {
        update_stats(axis);
        // Going on past a line that looks like counts finds a year that lies behind an age.
        size_t reach = smaller(MOST_AT_END, (axis->active_count + !last) / 2);
        bool leads = !last;
        for (size_t depth = 0; depth < reach && axis->active_count > 1; depth++)
            leads &= report_if_covariate(axis, line_from_end(axis, last, depth), false, leads);
    }
}

// The values of a length, an age or a library size could be counts. But it is never zero, it stands
// at an end, and its name is unlike the others' or says what it is.
static bool is_named_covariate(const CheckedAxis *axis, bool last, size_t depth) {
    uint32_t line = line_from_end(axis, last, depth);
    size_t across = axis->other->active_count, nonzeros = 0,
           others = axis->active_count - depth - 1;
    if (axis->stats[line].nonzeros < across || across < 2)
        return false;
    bool is_named = name_has_word(axis, line, "length|len|start|end|id|taxid|depth|age");
    bool is_unlike = others > 2 && !(name_traits(axis, line) & NAME_CODED) &&
                     traits_unlike_rest(axis, line, last, depth + 1) & NAME_CODED;
    if (!is_named && !is_unlike)
        return false;
    ValueSummary summary = summarise_values(axis, line, false);
    for (size_t k = depth + 1; k < axis->active_count; k++)
        nonzeros += axis->stats[line_from_end(axis, last, k)].nonzeros;
    bool is_large = summary.mean * (double)others >= fmin(5, (double)others) * summary.rest;
    bool others_have_zeros = 10 * nonzeros <= 9 * others * across && across >= ENOUGH_CELLS;
    bool is_scattered = is_large && across >= ENOUGH_CELLS && summary.variance > 20 * summary.mean;
    if (is_named && summary.least >= (name_has_word(axis, line, "age") ? 15 : 50) &&
        (!summary.follows_rest || is_large || !axis->is_rows))
        return true;
    return is_unlike &&
           ((last && is_large) || (!summary.follows_rest && summary.least >= 5 &&
                                   (others_have_zeros || summary.rises || is_scattered)));
}

void check_covariates_by_name(CheckedAxis *axis) {
    for (int last = 0; last < 2 && axis->names->count; last++) {
        update_stats(axis);
        for (size_t depth = 0; depth < MOST_AT_END && depth + 1 < axis->active_count; depth++) {
            if (!is_named_covariate(axis, last, depth))
                break;
            flag_line(axis, line_from_end(axis, last, depth));
        }
        warn_of_flagged(
            axis,
            "a length, an id or some other measure, being never zero and named unlike a count");
    }
}
