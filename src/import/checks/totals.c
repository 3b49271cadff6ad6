#include <math.h>

#include "import/checks/checks.h"
#include "import/checks/side.h"

// A line that equals the sum of all the others, or that bounds it. In a small or sparse table that
// can happen by chance, so the agreement is weighed in bits of evidence.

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

// Lines that are the sum of a run of their neighbours: the subtotals of a pivot table, or the
// clades of a tree in outline form.

// Among many lines some sums hold by chance, so subtotals must together cover nearly all counts.
static const double COVERED = 0.9;
enum { BITS_OF_ALL = 16, BITS_OF_EACH = 5, BITS_OF_ONE = 24 };

// The parts of a sum are a run of leaves, which are the lines that are no sums themselves.
typedef struct {
    uint32_t line;
    size_t first, end; // its parts
} Sum;

typedef struct {
    Sum *sums;
    size_t sum_count;
    size_t groups;        // the sums of several parts
    double bits, covered; // their evidence, and the share of the leaves' mass that is in a sum
} Outline;

// The first place in the rising `masses` that is not under `wanted`.
static size_t place_of(const double *masses, size_t count, double wanted) {
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (masses[middle] < wanted)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

// Running sums of the leaves' masses show where a run would have to start, and running sums of
// their hashes whether it agrees cell by cell. A group of one has a sum that repeats it, which
// counts only with `twins`.
static Outline find_outline(const Side *side, bool sums_lead, bool twins) {
    size_t count = side->trusted, n = 0;
    Outline outline = {.sums = allocate(count, sizeof(Sum))};
    double *masses = allocate(count + 1, sizeof *masses);
    uint64_t *prints = allocate(count + 1, sizeof *prints);
    for (size_t k = 0; k < count; k++) {
        uint32_t line = line_from_end(side, sums_lead, k);
        const Profile *profile = &side->profiles[line];
        if (!profile->filled)
            continue;
        size_t first = place_of(masses, n, masses[n] - profile->mass - 1e-12 * masses[n]);
        if (first + !twins < n && prints[n] - prints[first] == profile->print) {
            outline.sums[outline.sum_count++] = (Sum){line, first, n};
            outline.groups += first + 1 < n;
            outline.bits += first + 1 < n ? profile_bits(profile) : 0;
            continue;
        }
        masses[n + 1] = masses[n] + profile->mass;
        prints[n + 1] = prints[n] + profile->print;
        n++;
    }
    for (size_t s = outline.sum_count, reach = n; s-- > 0;) {
        Sum sum = outline.sums[s];
        if (sum.first < reach)
            outline.covered += (masses[smaller(sum.end, reach)] - masses[sum.first]) / masses[n];
        reach = smaller(reach, sum.first);
    }
    // A pivot table puts each subtotal above its parts, and yet the grand total below them all.
    if (n > 2 && prints[n] == 2 * prints[1]) {
        outline.covered *= 2;
        outline.bits += profile_bits(&side->profiles[line_from_end(side, sums_lead, 0)]);
    }
    free(masses);
    free(prints);
    return outline;
}

static bool is_convincing(const Side *side, const Outline *outline) {
    double needed = BITS_OF_EACH * (double)outline->groups + log2((double)side->trusted);
    return outline->groups >= 2 && outline->covered >= COVERED &&
           outline->bits >= fmax(BITS_OF_ALL, needed) &&
           (outline->sum_count - outline->groups) <= 8 * outline->groups;
}

// One sum by itself may be honest, as where "los" is followed only by "alamos" and "angeles".
static bool is_striking(const Side *side, const Profile *sum) {
    return profile_bits(sum) >= BITS_OF_ONE + log2((double)side->trusted) && sum->filled > 2 &&
           2 * (size_t)sum->filled > side->cross->trusted;
}

void check_subtotals(Side *side) {
    Outline outlines[4];
    const Outline *best = NULL;
    for (size_t i = 0; i < COUNT_OF(outlines); i++) {
        outlines[i] = find_outline(side, i & 1, i & 2);
        if (is_convincing(side, &outlines[i]) &&
            (!best || outlines[i].groups > best->groups ||
             (outlines[i].groups == best->groups && outlines[i].covered > best->covered + 1e-9)))
            best = &outlines[i];
    }
    for (size_t s = 0; best && s < best->sum_count; s++)
        suspect(side, best->sums[s].line);
    leave_out(side, "the sums of their neighbours");
    if (!best)
        check_outsiders(side);
    bool is_settled = side->is_stale;
    for (size_t i = 0; i < 2 && !is_settled; i++)
        for (size_t s = 0; s < outlines[i].sum_count; s++)
            if (is_striking(side, &side->profiles[outlines[i].sums[s].line]))
                suspect(side, outlines[i].sums[s].line);
    doubt(side, "a sum of neighbours");
    for (size_t i = 0; i < COUNT_OF(outlines); i++)
        free(outlines[i].sums);
}

// A total near one end of a table that is the sum of all but a few lines at the ends. It shows
// that those few, an age or a taxon's level, were not counts to whoever made the table.

enum { BITS_PARTIAL_TOTAL = 10, SURE_BITS = 16 };

// Whether the line at `place` is the sum of those from `first` to before `end`, as it then says.
static bool judge(Side *side, size_t place, size_t first, size_t end, uint64_t print) {
    const Profile *profile = &side->profiles[side->order[place]];
    size_t outsiders = side->trusted - (end - first) - 1;
    if (profile->print != print || end - first <= outsiders || !outsiders || profile->filled < 3 ||
        2 * (size_t)profile->filled <= side->cross->trusted)
        return false;
    size_t part_cells = 0;
    for (size_t k = first; k < end; k++)
        part_cells += side->profiles[side->order[k]].filled;
    double bits = profile_bits(profile) - (double)outsiders;
    if (bits < BITS_PARTIAL_TOTAL || 2 * part_cells < 3 * (size_t)profile->filled)
        return false;
    suspect(side, side->order[place]);
    (bits < SURE_BITS ? doubt : leave_out)(side, "the sum of most of the others");
    for (size_t k = 0; k < side->trusted && bits >= SURE_BITS; k++)
        if ((k < first || k >= end) && side->profiles[side->order[k]].filled)
            suspect(side, side->order[k]);
    doubt(side, "something else, since the total does not include it");
    return true;
}

static uint64_t print_at(const Side *side, size_t place) {
    return side->profiles[side->order[place]].print;
}

// The widest runs are tried first.
void check_outsiders(Side *side) {
    size_t count = side->trusted;
    uint64_t from_first = 0;
    for (size_t k = 0; k < count; k++)
        from_first += print_at(side, k);
    for (size_t first = 0; first <= MOST_AT_END && first + 2 < count; first++) {
        uint64_t run = from_first;
        for (size_t end = count; end + MOST_AT_END >= count && end >= first + 2; end--) {
            for (size_t place = first ? 0 : end; place < count;
                 place = place + 1 == first ? end : place + 1)
                if (judge(side, place, first, end, run))
                    return;
            run -= print_at(side, end - 1);
        }
        from_first -= print_at(side, first);
    }
}
