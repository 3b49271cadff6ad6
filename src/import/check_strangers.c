// A length, an age or a library size has no shape of its own. It is never zero, it stands at an
// end, and its name is unlike the others' or says what it is.
#include <math.h>

#include "import/name_traits.h"
#include "import/shape.h"
#include "import/signs.h"

static bool is_stranger(const Side *side, bool last, size_t depth) {
    uint32_t line = line_from_end(side, last, depth);
    size_t across = side->cross->trusted, filled = 0, body = side->trusted - depth - 1;
    if (side->profiles[line].filled < across || across < 2)
        return false;
    bool is_named = name_has_word(side, line, "length|len|start|end|id|taxid|depth|age");
    bool is_unlike = body > 2 && !(line_traits(side, line) & NAME_CODED) &&
                     traits_unlike_body(side, line, last, depth + 1) & NAME_CODED;
    if (!is_named && !is_unlike)
        return false;
    Shape shape = line_shape(side, line, false);
    for (size_t k = depth + 1; k < side->trusted; k++)
        filled += side->profiles[line_from_end(side, last, k)].filled;
    bool is_heavy = shape.mean * (double)body >= fmin(5, (double)body) * shape.rest;
    bool others_have_zeros = 10 * filled <= 9 * body * across && across >= TELLING_CELLS;
    bool is_scattered = is_heavy && across >= TELLING_CELLS && shape.variance > 20 * shape.mean;
    if (is_named && shape.least >= (name_has_word(side, line, "age") ? 15 : 50) &&
        (!shape.follows_rest || is_heavy || !side->is_rows))
        return true;
    return is_unlike &&
           ((last && is_heavy) || (!shape.follows_rest && shape.least >= 5 &&
                                   (others_have_zeros || shape.rises || is_scattered)));
}

void check_strangers(Side *side) {
    for (int last = 0; last < 2 && side->axis->names.count; last++) {
        survey(side);
        for (size_t depth = 0; depth < MOST_AT_END && depth + 1 < side->trusted; depth++) {
            if (!is_stranger(side, last, depth))
                break;
            suspect(side, line_from_end(side, last, depth));
        }
        doubt(side,
              "a length, an id or some other measure, being never zero and named unlike a count");
    }
}
