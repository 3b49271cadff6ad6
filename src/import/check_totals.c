// A line that equals the sum of all the others, or that bounds it. In a small or sparse table that
// can happen by chance, so the agreement is weighed in bits of evidence.
#include <math.h>

#include "import/name_traits.h"
#include "import/signs.h"

// Totals mostly stand last, and in tables, so anywhere else it takes more to believe in one.
enum { DOUBTFUL_BITS = 5, BITS_LAST = 8, BITS_FIRST = 9, BITS_INSIDE = 16, BITS_NO_TABLE = 12 };
enum { MOST_TOTALS = 4 };

// The name settles what too few numbers cannot.
static bool is_called_total(const Side *side, size_t line) {
    return name_has_word(side, line, "total|totals|sum|all") ||
           (side->grid->is_table && is_nameless(side, line));
}

static uint32_t heaviest(const Side *side) {
    uint32_t best = side->order[0];
    for (size_t k = 1; k < side->trusted; k++)
        if (side->profiles[side->order[k]].mass >= side->profiles[best].mass)
            best = side->order[k];
    return best;
}

// Whole numbers add up exactly, and printed fractions within their rounding.
static double tolerance(const Side *side) {
    bool is_rounded = !side->grid->is_table && side->grid->options->depth;
    for (size_t k = 0; k < side->trusted; k++)
        is_rounded |= side->profiles[side->order[k]].fractions > 0;
    return is_rounded ? 2e-3 : 1e-12;
}

// The evidence that each of `copies` lines like this one is the sum of the rest, or -1 if not so.
static double bits_of_sum(const Side *side, size_t line, size_t copies, double slack) {
    const Side *cross = side->cross;
    double *values = line_values(side, line), bits = 0;
    for (size_t k = 0; k < cross->trusted && bits >= 0; k++) {
        double rest = cross->profiles[cross->order[k]].mass - (double)copies * values[k];
        if (fabs(rest - values[k]) > slack * values[k])
            bits = -1;
        else if (values[k] > 0)
            bits += coincidence_bits(slack > 1e-9 ? 25 : values[k]);
    }
    free(values);
    return bits;
}

void check_total(Side *side) {
    uint32_t line = heaviest(side), copies[MOST_TOTALS] = {0};
    double mass = side->profiles[line].mass, slack = tolerance(side);
    size_t count = 0, parts = 0, part_cells = 0;
    for (size_t k = 0; k < side->trusted; k++) {
        const Profile *profile = &side->profiles[side->order[k]];
        if (mass - profile->mass <= slack * mass && count < MOST_TOTALS) {
            copies[count++] = side->order[k];
        } else {
            parts += profile->mass > 0;
            part_cells += profile->filled;
        }
    }
    // Where only one part has counts, the total is its twin and has nothing but its name to show.
    if (count == 2 && !parts && side->trusted > 2 && is_called_total(side, line))
        copies[--count - 1] = line;
    else if (parts < 2)
        return;
    if (mass == 0 || fabs(side->mass - (double)(count + 1) * mass) > MOST_TOTALS * slack * mass)
        return;
    double bits = bits_of_sum(side, line, count, slack);
    bool is_table = side->grid->is_table, is_last = line == line_from_end(side, true, 0);
    int needed = is_last ? BITS_LAST : copies[0] == side->order[0] ? BITS_FIRST : BITS_INSIDE;
    // In a sparse table each cell may have one part only, and then nothing was seen to add up.
    if (!is_table || part_cells <= side->profiles[line].filled)
        needed += BITS_NO_TABLE;
    bool is_sure = bits >= needed || (bits >= 0 && is_called_total(side, line));
    bool is_likely =
        is_table && side->cross->trusted > 1 && bits >= (is_last ? DOUBTFUL_BITS : BITS_FIRST);
    for (size_t i = 0; i < count && (is_sure || is_likely); i++)
        suspect(side, copies[i]);
    (is_sure ? leave_out : doubt)(side, "the sum of the others");
}

// A taxon that holds most of every sample bounds the sum of the others too. A total differs in
// that the others come close to it, now and then reach it, and yet never pass it.
void check_bound(Side *side) {
    const Side *cross = side->cross;
    uint32_t line = heaviest(side);
    double mass = side->profiles[line].mass, share = (side->mass - mass) / mass;
    if (side->trusted < 3 || !(share > 0 && share <= 1.05))
        return;
    double *values = line_values(side, line), bits = 0;
    size_t reached = 0, passed = 0, filled = side->profiles[line].filled;
    for (size_t k = 0; k < cross->trusted; k++) {
        double rest = cross->profiles[cross->order[k]].mass - values[k];
        passed += rest > values[k] * (1 + 1e-9);
        reached += rest == values[k] && rest > 0;
        bits += rest == values[k] && rest > 0 ? coincidence_bits(rest) : 0;
    }
    free(values);
    bool is_last = line == line_from_end(side, true, 0), at_end = is_last || line == side->order[0];
    bool mostly_equal = 2 * reached > filled && bits >= BITS_INSIDE + 2 * (double)passed;
    bool is_close = at_end && share >= (is_last ? 0.6 : 0.75) &&
                    (filled >= TELLING_CELLS ||
                     (is_last && filled > 2 && side->trusted > 3 && (reached || share >= 0.8)));
    if (mostly_equal || (!passed && filled > 1 && (is_close || is_called_total(side, line))))
        suspect(side, line);
    doubt(side, passed ? "a total, since it is mostly the sum of the others"
                       : "a total, since it is never less than the sum of the others");
}
