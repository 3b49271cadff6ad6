// Fractions in a table: a line of means or percentages beside the counts, or values that are no
// counts at all.
#include <math.h>

#include "base/error.h"
#include "import/checks/checks.h"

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
static double bits_of_multiple(const Side *side, size_t line) {
    const Side *cross = side->cross;
    double own = side->profiles[line].mass, factor = own / (side->mass - own), bits = 0;
    if (!(factor > 0) || isinf(factor))
        return -1;
    double *values = line_values(side, line), unit = last_decimal(values, cross->trusted);
    for (size_t k = 0; k < cross->trusted && bits >= 0; k++) {
        double expected = factor * (cross->profiles[cross->order[k]].mass - values[k]);
        double slack = unit < 1 ? unit * (1 + factor) + 2e-3 * expected : 0.75;
        if (fabs(values[k] - expected) > slack)
            bits = -1;
        else if (k && values[k] > 0) // one value goes to fix the factor
            bits += unit < 1 ? fmax(0, log2(values[k] / slack)) : coincidence_bits(values[k] / 4);
    }
    free(values);
    return bits;
}

static bool is_derived(const Side *side, uint32_t line) {
    const Profile *profile = &side->profiles[line];
    // A whole number may be a rounded mean, but a total is left to its own check.
    double mean = side->mass / (double)side->trusted;
    if (!profile->fractions && fabs(profile->mass - mean) > 0.5 * (double)side->cross->trusted)
        return false;
    if (bits_of_multiple(side, line) <
        (profile->fractions ? BITS_OF_FRACTIONS : BITS_OF_WHOLE_NUMBERS))
        return false;
    // Where all documents have the same shares, every line is such a multiple.
    for (size_t k = 0; k < smaller(side->trusted, MOST_AT_END); k++)
        if (side->profiles[side->order[k]].mass > 0 && bits_of_multiple(side, side->order[k]) < 0)
            return true;
    return false;
}

static bool is_a_whole(double mass) {
    return fabs(mass - 1) < 2e-3 || fabs(mass - 100) < 0.2 || fabs(mass - 1e6) < 100;
}

// Columns of fractions that add up to 1, 100 or a million, beside columns that do not: Salmon's
// TPM, or Bracken's share for each sample.
static void check_shares(Side *side) {
    size_t shares = 0, other_fractions = 0;
    for (size_t k = 0; k < side->trusted; k++) {
        const Profile *profile = &side->profiles[side->order[k]];
        shares += is_a_whole(profile->mass);
        other_fractions += !is_a_whole(profile->mass) && profile->fractions;
    }
    for (size_t k = 0; k < side->trusted && 2 * shares <= side->trusted; k++) {
        const Profile *profile = &side->profiles[side->order[k]];
        if (is_a_whole(profile->mass) && 2 * profile->fractions > profile->filled &&
            profile->filled > 2 &&
            (!other_fractions || (shares == 1 && profile->mass > 1000 && side->trusted < 8)))
            suspect(side, side->order[k]);
    }
    leave_out(side, "shares of a whole");
}

void check_derived(Side *side) {
    for (size_t k = 0; k < side->trusted && side->trusted > 2; k++) {
        uint32_t line = side->order[k];
        bool at_end = k < 2 || k + MOST_AT_END >= side->trusted;
        if (!at_end || !is_derived(side, line))
            continue;
        suspect(side, line);
        (side->profiles[line].fractions ? leave_out : doubt)(
            side, "a mean, a percentage or a sum of the others");
    }
    survey(side);
    if (!side->is_rows && !side->grid->options->depth)
        check_shares(side);
}

// Estimated counts have large totals that differ; proportions have one total, or small ones.
static bool looks_like_shares(const Side *side) {
    size_t wholes = 0, filled = 0;
    for (size_t i = 0; i < side->count; i++) {
        wholes += is_a_whole(side->profiles[i].mass);
        filled += side->profiles[i].mass > 0;
    }
    return 2 * wholes > filled;
}

typedef struct {
    uint32_t row, column;
    double value; // 0 if there is none
} Fraction;

static Fraction first_fraction(const Side *rows) {
    bool may_have_one = false;
    for (size_t i = 0; i < rows->count; i++)
        may_have_one |= rows->profiles[i].fractions || rows->verdicts[i] == SET_ASIDE;
    may_have_one |= memchr(rows->cross->verdicts, SET_ASIDE, rows->cross->count) != NULL;
    for (CellWalk walk = {.store = &rows->grid->cells}; may_have_one && cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++)
            if (!is_whole(walk.values[i]) && rows->verdicts[walk.rows[i]] != LEFT_OUT &&
                rows->cross->verdicts[walk.columns[i]] != LEFT_OUT)
                return (Fraction){walk.rows[i], walk.columns[i], walk.values[i]};
    return (Fraction){0};
}

void require_whole_counts(Side *rows) {
    const Grid *grid = rows->grid;
    survey(rows);
    Fraction cell = grid->options->depth ? (Fraction){0} : first_fraction(rows);
    if (cell.value == 0)
        return;
    bool are_shares = looks_like_shares(rows) || looks_like_shares(rows->cross) ||
                      rows->mass < 2 * (double)smaller(rows->trusted, rows->cross->trusted);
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
         line_name(rows->cross, cell.column).text, cell.value,
         are_shares ? "proportions and percentages are not counts, and the method needs each "
                      "document's size; --depth N scales every document to N"
                    : "estimated counts want --round, and proportions want --depth N");
}
