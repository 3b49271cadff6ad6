// Finds the lines that are sums of other lines: totals, subtotals, and totals that include more or
// less than the table has. In a small or sparse table a sum can hold by chance, so each agreement
// is weighed in bits of evidence.
#include <math.h>

#include "import/checks/checked_axis.h"

// Totals mostly stand last, and in tables, so anywhere else it takes more to believe in one.
enum { BITS_TO_WARN = 5, BITS_LAST = 8, BITS_FIRST = 9, BITS_INSIDE = 16, BITS_NO_TABLE = 12 };
enum { MOST_TOTALS = 4 };

// The name settles what too few numbers cannot.
static bool is_called_total(const CheckedAxis *axis, size_t line) {
    return name_has_word(axis, line, "total|totals|sum|all") ||
           (axis->grid->is_table && is_nameless(axis, line));
}

static uint32_t largest_line(const CheckedAxis *axis) {
    uint32_t best = axis->active[0];
    for (size_t k = 1; k < axis->active_count; k++)
        if (axis->stats[axis->active[k]].sum >= axis->stats[best].sum)
            best = axis->active[k];
    return best;
}

// Whole numbers add up exactly, and printed fractions within their rounding.
static double tolerance(const CheckedAxis *axis) {
    bool is_rounded = !axis->grid->is_table && axis->grid->options->depth;
    for (size_t k = 0; k < axis->active_count; k++)
        is_rounded |= axis->stats[axis->active[k]].fractions > 0;
    return is_rounded ? 2e-3 : 1e-12;
}

// The evidence that each of `copies` lines like this one is the sum of the rest, or -1 if not so.
static double bits_of_sum(const CheckedAxis *axis, size_t line, size_t copies, double slack) {
    const CheckedAxis *other = axis->other;
    double *values = line_values(axis, line), bits = 0;
    for (size_t k = 0; k < other->active_count && bits >= 0; k++) {
        double rest = other->stats[other->active[k]].sum - (double)copies * values[k];
        if (fabs(rest - values[k]) > slack * values[k])
            bits = -1;
        else if (values[k] > 0)
            bits += coincidence_bits(slack > 1e-9 ? 25 : values[k]);
    }
    free(values);
    return bits;
}

void check_total(CheckedAxis *axis) {
    uint32_t line = largest_line(axis), copies[MOST_TOTALS] = {0};
    double sum = axis->stats[line].sum, slack = tolerance(axis);
    size_t count = 0, parts = 0, part_cells = 0;
    for (size_t k = 0; k < axis->active_count; k++) {
        const LineStats *stats = &axis->stats[axis->active[k]];
        if (sum - stats->sum <= slack * sum && count < MOST_TOTALS) {
            copies[count++] = axis->active[k];
        } else {
            parts += stats->sum > 0;
            part_cells += stats->nonzeros;
        }
    }
    // Where only one part has counts, the total repeats it and has nothing but its name to show.
    if (count == 2 && !parts && axis->active_count > 2 && is_called_total(axis, line))
        copies[--count - 1] = line;
    else if (parts < 2)
        return;
    if (sum == 0 || fabs(axis->sum - (double)(count + 1) * sum) > MOST_TOTALS * slack * sum)
        return;
    double bits = bits_of_sum(axis, line, count, slack);
    bool is_table = axis->grid->is_table, is_last = line == line_from_end(axis, true, 0);
    int needed = is_last ? BITS_LAST : copies[0] == axis->active[0] ? BITS_FIRST : BITS_INSIDE;
    // In a sparse table each cell may have one part only, and then nothing was seen to add up.
    if (!is_table || part_cells <= axis->stats[line].nonzeros)
        needed += BITS_NO_TABLE;
    bool is_sure = bits >= needed || (bits >= 0 && is_called_total(axis, line));
    bool is_likely =
        is_table && axis->other->active_count > 1 && bits >= (is_last ? BITS_TO_WARN : BITS_FIRST);
    for (size_t i = 0; i < count && (is_sure || is_likely); i++)
        flag_line(axis, copies[i]);
    report_flagged(axis, is_sure, "the sum of the others");
}

// A taxon that holds most of every sample bounds the sum of the others too. A total differs in
// that the others come close to it, now and then reach it, and yet never pass it.
void check_inexact_total(CheckedAxis *axis) {
    const CheckedAxis *other = axis->other;
    uint32_t line = largest_line(axis);
    double sum = axis->stats[line].sum, share = (axis->sum - sum) / sum;
    if (axis->active_count < 3 || !(share > 0 && share <= 1.05))
        return;
    double *values = line_values(axis, line), bits = 0;
    size_t reached = 0, passed = 0, nonzeros = axis->stats[line].nonzeros;
    for (size_t k = 0; k < other->active_count; k++) {
        double rest = other->stats[other->active[k]].sum - values[k];
        passed += rest > values[k] * (1 + 1e-9);
        reached += rest == values[k] && rest > 0;
        bits += rest == values[k] && rest > 0 ? coincidence_bits(rest) : 0;
    }
    free(values);
    bool is_last = line == line_from_end(axis, true, 0),
         at_end = is_last || line == axis->active[0];
    bool mostly_equal = 2 * reached > nonzeros && bits >= BITS_INSIDE + 2 * (double)passed;
    bool is_close =
        at_end && share >= (is_last ? 0.6 : 0.75) &&
        (nonzeros >= ENOUGH_CELLS ||
         (is_last && nonzeros > 2 && axis->active_count > 3 && (reached || share >= 0.8)));
    if (mostly_equal || (!passed && nonzeros > 1 && (is_close || is_called_total(axis, line))))
        flag_line(axis, line);
    warn_of_flagged(axis, passed ? "a total, since it is mostly the sum of the others"
                                 : "a total, since it is never less than the sum of the others");
}

// A total near one end of a table that is the sum of all but a few lines at the ends. It shows
// that those few, an age or a taxon's level, were not counts to whoever made the table.

enum { BITS_PARTIAL_TOTAL = 10, SURE_BITS = 16 };

// Returns whether the active line at `place` is the sum of those from `first` to before `end`,
// whose hashes add up to `hash`.
static bool report_if_partial_total(CheckedAxis *axis, size_t place, size_t first, size_t end,
                                    uint64_t hash) {
    const LineStats *stats = &axis->stats[axis->active[place]];
    size_t excluded = axis->active_count - (end - first) - 1;
    if (stats->hash != hash || end - first <= excluded || !excluded || stats->nonzeros < 3 ||
        2 * (size_t)stats->nonzeros <= axis->other->active_count)
        return false;
    size_t part_cells = 0;
    for (size_t k = first; k < end; k++)
        part_cells += axis->stats[axis->active[k]].nonzeros;
    double bits = line_coincidence_bits(stats) - (double)excluded;
    if (bits < BITS_PARTIAL_TOTAL || 2 * part_cells < 3 * (size_t)stats->nonzeros)
        return false;
    flag_line(axis, axis->active[place]);
    report_flagged(axis, bits >= SURE_BITS, "the sum of most of the others");
    for (size_t k = 0; k < axis->active_count && bits >= SURE_BITS; k++)
        if ((k < first || k >= end) && axis->stats[axis->active[k]].nonzeros)
            flag_line(axis, axis->active[k]);
    warn_of_flagged(axis, "something else, since the total does not include it");
    return true;
}

static uint64_t hash_at(const CheckedAxis *axis, size_t place) {
    return axis->stats[axis->active[place]].hash;
}

// The widest runs are tried first.
static void check_partial_total(CheckedAxis *axis) {
    size_t count = axis->active_count;
    uint64_t from_first = 0;
    for (size_t k = 0; k < count; k++)
        from_first += hash_at(axis, k);
    for (size_t first = 0; first <= MOST_AT_END && first + 2 < count; first++) {
        uint64_t run = from_first;
        for (size_t end = count; end + MOST_AT_END >= count && end >= first + 2; end--) {
            for (size_t place = first ? 0 : end; place < count;
                 place = place + 1 == first ? end : place + 1)
                if (report_if_partial_total(axis, place, first, end, run))
                    return;
            run -= hash_at(axis, end - 1);
        }
        from_first -= hash_at(axis, first);
    }
}

// Lines that are the sum of a run of their neighbours: the subtotals of a pivot table, or the
// clades of a tree in outline form.

// Among many lines some sums hold by chance, so subtotals must together cover nearly all counts.
static const double COVERED = 0.9;
enum { BITS_OF_ALL = 16, BITS_OF_EACH = 5, BITS_OF_ONE = 24 };

// The parts of a sum are a run of leaves, which are the lines that are no sums themselves.
typedef struct {
    uint32_t line;
    size_t first, end; // its parts
} Subtotal;

typedef struct {
    Subtotal *sums;
    size_t sum_count;
    size_t groups;        // the sums of several parts
    double bits, covered; // their evidence, and the share of the leaves' counts that is in a sum
} Subtotals;

// The first place in the rising `sums` that is not under `wanted`.
static size_t place_of(const double *sums, size_t count, double wanted) {
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (sums[middle] < wanted)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

// Running sums of the leaves show where a run would have to start, and running sums of their hashes
// whether it agrees cell by cell. A group of one has a sum that repeats it, which counts only with
// `allows_repeats`. With `sums_first`, each sum stands before its parts.
static Subtotals find_subtotals(const CheckedAxis *axis, bool sums_first, bool allows_repeats) {
    size_t count = axis->active_count, n = 0;
    Subtotals found = {.sums = allocate(count, sizeof(Subtotal))};
    double *running = allocate(count + 1, sizeof *running);
    uint64_t *hashes = allocate(count + 1, sizeof *hashes);
    for (size_t k = 0; k < count; k++) {
        uint32_t line = line_from_end(axis, sums_first, k);
        const LineStats *stats = &axis->stats[line];
        if (!stats->nonzeros)
            continue;
        size_t first = place_of(running, n, running[n] - stats->sum - 1e-12 * running[n]);
        if (first + !allows_repeats < n && hashes[n] - hashes[first] == stats->hash) {
            found.sums[found.sum_count++] = (Subtotal){line, first, n};
            found.groups += first + 1 < n;
            found.bits += first + 1 < n ? line_coincidence_bits(stats) : 0;
            continue;
        }
        running[n + 1] = running[n] + stats->sum;
        hashes[n + 1] = hashes[n] + stats->hash;
        n++;
    }
    for (size_t s = found.sum_count, reach = n; s-- > 0;) {
        Subtotal sum = found.sums[s];
        if (sum.first < reach)
            found.covered += (running[smaller(sum.end, reach)] - running[sum.first]) / running[n];
        reach = smaller(reach, sum.first);
    }
    // A pivot table puts each subtotal above its parts, and yet the grand total below them all.
    if (n > 2 && hashes[n] == 2 * hashes[1]) {
        found.covered *= 2;
        found.bits += line_coincidence_bits(&axis->stats[line_from_end(axis, sums_first, 0)]);
    }
    free(running);
    free(hashes);
    return found;
}

static bool is_convincing(const CheckedAxis *axis, const Subtotals *found) {
    double needed = BITS_OF_EACH * (double)found->groups + log2((double)axis->active_count);
    return found->groups >= 2 && found->covered >= COVERED &&
           found->bits >= fmax(BITS_OF_ALL, needed) &&
           (found->sum_count - found->groups) <= 8 * found->groups;
}

// One sum by itself may be a real word, as where "los" is followed only by "alamos" and "angeles".
static bool is_unlikely_by_chance(const CheckedAxis *axis, const LineStats *sum) {
    return line_coincidence_bits(sum) >= BITS_OF_ONE + log2((double)axis->active_count) &&
           sum->nonzeros > 2 && 2 * (size_t)sum->nonzeros > axis->other->active_count;
}

void check_subtotals(CheckedAxis *axis) {
    Subtotals layouts[4];
    const Subtotals *best = NULL;
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        layouts[i] = find_subtotals(axis, i & 1, i & 2);
        if (is_convincing(axis, &layouts[i]) &&
            (!best || layouts[i].groups > best->groups ||
             (layouts[i].groups == best->groups && layouts[i].covered > best->covered + 1e-9)))
            best = &layouts[i];
    }
    for (size_t s = 0; best && s < best->sum_count; s++)
        flag_line(axis, best->sums[s].line);
    leave_out_flagged(axis, "the sums of their neighbours");
    if (!best)
        check_partial_total(axis);
    bool found_some = axis->is_stale;
    for (size_t i = 0; i < 2 && !found_some; i++)
        for (size_t s = 0; s < layouts[i].sum_count; s++)
            if (is_unlikely_by_chance(axis, &axis->stats[layouts[i].sums[s].line]))
                flag_line(axis, layouts[i].sums[s].line);
    warn_of_flagged(axis, "a sum of neighbours");
    for (size_t i = 0; i < COUNT_OF(layouts); i++)
        free(layouts[i].sums);
}
