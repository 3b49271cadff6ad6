// Lines that are the sum of a run of their neighbours: the subtotals of a pivot table, or the
// clades of a tree in outline form.
#include <math.h>

#include "import/signs.h"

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
