// A total near one end of a table that is the sum of all but a few lines at the ends. It shows
// that those few, an age or a taxon's level, were not counts to whoever made the table.
#include "import/signs.h"

enum { DOUBTFUL_BITS = 10, SURE_BITS = 16 };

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
    if (bits < DOUBTFUL_BITS || 2 * part_cells < 3 * (size_t)profile->filled)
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
