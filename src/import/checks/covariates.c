#include <math.h>

#include "import/checks/checks.h"
#include "import/checks/side.h"

// How the numbers along one line of a table run.

typedef struct {
    size_t count;
    double first, least, most, mean, variance;
    bool steps_by_one, rises; // from each value to the next
    double rest;              // the mean sum of the other lines
    // A true count grows with the sum of the others, since both grow with a document's length; or,
    // where all documents have one length, it falls as they grow.
    bool follows_rest;
} Shape;

// With `trim`, the last cell is passed over: it may lie in a line of totals.
static Shape line_shape(const Side *side, size_t line, bool trim) {
    const Side *cross = side->cross;
    double *values = line_values(side, line);
    size_t count = cross->trusted - trim;
    Shape shape = {count, values[0], values[0], values[0], .steps_by_one = true, .rises = true};
    for (size_t k = 0; k < count; k++) {
        shape.least = values[k] < shape.least ? values[k] : shape.least;
        shape.most = values[k] > shape.most ? values[k] : shape.most;
        shape.mean += values[k];
        shape.rest += cross->profiles[cross->order[k]].mass - values[k];
        shape.steps_by_one &= !k || values[k] == values[k - 1] + 1;
        shape.rises &= !k || values[k] > values[k - 1];
    }
    shape.mean /= (double)count;
    shape.rest /= (double)count;
    double own = 0, shared = 0, others = 0;
    for (size_t k = 0; k < count; k++) {
        double rest = cross->profiles[cross->order[k]].mass - values[k] - shape.rest;
        own += (values[k] - shape.mean) * (values[k] - shape.mean);
        shared += (values[k] - shape.mean) * rest;
        others += rest * rest;
    }
    shape.variance = own / (double)larger(count - 1, 1);
    bool has_one_length = own > 0 && own + 2 * shared + others < 0.02 * own;
    shape.follows_rest =
        count > 2 && (has_one_length || (count >= 6 && shared > 0.7 * sqrt(own * others)));
    free(values);
    return shape;
}

// Numbers that describe a row or a column rather than count anything in it. They stand at one end
// of the counts or among columns of text, so only such lines are looked at.

enum { TELLING_STEPS = 5 };

// What a line's numbers look like, or NULL if like counts. A count near m varies by at least
// sqrt(m), so large numbers that lie closer together than that are labels.
static const char *likeness(const Side *side, size_t line, const Shape *shape, bool among_text) {
    if (shape->count < 2 || side->profiles[line].fractions)
        return NULL;
    double fellow = shape->rest / (double)(side->trusted - 1);
    bool is_apart = among_text || shape->mean > 4 * fellow || 4 * shape->mean < fellow;
    if (shape->least >= 1800 && shape->most <= 2100 &&
        (name_has_word(side, line, "year") ||
         ((is_apart || shape->count >= TELLING_CELLS) && shape->variance < shape->mean / 2 &&
          (among_text || !shape->follows_rest))))
        return "a year";
    if (shape->steps_by_one &&
        (shape->count >= TELLING_STEPS ||
         (shape->count > 2 && name_has_word(side, line, "index|unnamed|id"))))
        return "an index";
    if (shape->follows_rest)
        return NULL;
    if (shape->least >= 1000 && is_apart && shape->variance < shape->mean / 20 &&
        (shape->count > 3 || shape->mean > 100 * shape->rest || among_text))
        return "an id or a date";
    if (shape->least > 0 && shape->mean > 1000 * shape->rest && shape->count > 2)
        return "an id or a coordinate";
    return NULL;
}

// Two lines that are far larger than the rest, the second always a little past the first.
static bool is_interval(const Side *side, size_t start, size_t end) {
    double first = side->profiles[start].mass, second = side->profiles[end].mass;
    if (side->trusted < 3 || side->cross->trusted < 3 || second <= first ||
        first < 20 * (side->mass - first - second) / (double)(side->trusted - 2) ||
        (second > 1.2 * first && side->cross->trusted < TELLING_CELLS) || second > 2 * first)
        return false;
    double *starts = line_values(side, start), *ends = line_values(side, end);
    size_t k = 0;
    while (k < side->cross->trusted && starts[k] < ends[k])
        k++;
    free(starts);
    free(ends);
    return k == side->cross->trusted && (k >= TELLING_CELLS || second < 1.02 * first);
}

static bool judge(Side *side, size_t line, bool among_text, bool leads) {
    if (side->profiles[line].filled + 2 < side->cross->trusted)
        return false;
    Shape shape = line_shape(side, line, false);
    const char *what = likeness(side, line, &shape, among_text);
    if (!what && shape.count > 3) {
        shape = line_shape(side, line, true);
        what = likeness(side, line, &shape, among_text);
    }
    if (!what)
        return false;
    suspect(side, line);
    bool is_index = shape.steps_by_one && shape.first <= 1;
    bool is_sure = among_text || (is_index && (leads || shape.count >= TELLING_CELLS));
    (is_sure ? leave_out : doubt)(side, what);
    return true;
}

// Columns of text cut the numbers into blocks, of which the widest is the counts.
static void check_among_text(Side *side) {
    const uint32_t *blocks = side->grid->column_blocks;
    size_t widest = 0, main = 0;
    for (size_t start = 0, end = 0; start < side->count; start = end) {
        while (end < side->count && blocks[end] == blocks[start])
            end++;
        if (end - start > widest) {
            widest = end - start;
            main = blocks[start];
        }
    }
    size_t outside = side->count - widest;
    for (size_t j = 0; j < side->count && outside <= 8 * (size_t)MOST_AT_END; j++)
        if (blocks[j] != main && side->verdicts[j] == TRUSTED)
            (void)judge(side, j, true, false);
    for (size_t start = 0, end = 0; start < side->count; start = end) {
        while (end < side->count && blocks[end] == blocks[start])
            end++;
        for (size_t j = start; j < end && end - start <= MOST_AT_END; j++)
            if (2 * (end - start) <= widest)
                suspect(side, j);
    }
    doubt(side, "metadata, which text sets apart from the counts");
}

void check_metadata(Side *side) {
    if (!side->is_rows && side->grid->column_blocks)
        check_among_text(side);
    survey(side);
    for (size_t k = 0; k < 2 && k + 1 < side->trusted && !side->is_stale; k++)
        if (is_interval(side, side->order[k], side->order[k + 1])) {
            suspect(side, side->order[k]);
            suspect(side, side->order[k + 1]);
            leave_out(side, "the coordinates of a start and an end");
            take_for_words(side->cross);
        }
    for (int last = 0; last < 2; last++) {
        survey(side);
        // A year may lie behind an age, which has no sign of its own.
        size_t reach = smaller(MOST_AT_END, (side->trusted + !last) / 2);
        bool leads = !last;
        for (size_t depth = 0; depth < reach && side->trusted > 1; depth++)
            leads &= judge(side, line_from_end(side, last, depth), false, leads);
    }
}

// A length, an age or a library size has no shape of its own. It is never zero, it stands at an
// end, and its name is unlike the others' or says what it is.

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
