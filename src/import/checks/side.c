#include "import/checks/side.h"

#include <math.h>
#include <stdio.h>

#include "base/error.h"
#include "base/number.h"
#include "table/field.h"

static Side side_of(Grid *grid, Axis *axis, Side *cross) {
    return (Side){grid,
                  axis,
                  cross,
                  .is_rows = axis == &grid->rows,
                  .is_stale = true,
                  .count = axis->count,
                  .verdicts = allocate(axis->count, sizeof(uint8_t)),
                  .order = allocate(axis->count, sizeof(uint32_t))};
}

void sides_open(Grid *grid, Side *rows, Side *columns) {
    *rows = side_of(grid, &grid->rows, columns);
    *columns = side_of(grid, &grid->columns, rows);
}

void side_close(Side *side) {
    free(side->verdicts);
    free(side->profiles);
    free(side->order);
    free(side->suspects);
}

// An odd number that looks random, from the finaliser of SplitMix64.
static uint64_t hash_weight(uint64_t line) {
    uint64_t bits = (line + 1) * 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return (bits ^ bits >> 31) | 1;
}

// Each of these two takes the cells of one row from `first` on, and returns where they end.

// The hash is of thousandths, so sums of up to three decimals are exact in it too.
static size_t profile_row(Side *rows, const uint64_t *weights, const CellWalk *block,
                          size_t first) {
    uint32_t i = block->rows[first];
    uint64_t weight = hash_weight(i);
    bool is_trusted = rows->verdicts[i] == TRUSTED;
    Profile row = rows->profiles[i], *profiles = rows->cross->profiles;
    size_t at = first;
    for (; at < block->count && block->rows[at] == i; at++) {
        uint32_t j = block->columns[at];
        if (!is_trusted || !weights[j])
            continue;
        Profile *column = &profiles[j];
        double value = block->values[at];
        uint64_t thousandths = (uint64_t)(int64_t)value * 1000;
        if (value != (double)(int64_t)value) {
            thousandths = (uint64_t)(value * 1000 + 0.5);
            row.fractions++;
            column->fractions++;
        }
        row.mass += value;
        row.print += thousandths * weights[j];
        row.filled++;
        column->mass += value;
        column->print += thousandths * weight;
        column->filled++;
    }
    rows->profiles[i] = row;
    return at;
}

// Cells mostly come a document at a time, and then its sum can stay in a register.
static size_t weigh_row(Side *rows, const CellWalk *block, size_t first) {
    const Side *columns = rows->cross;
    const uint8_t *verdicts = columns->verdicts;
    Profile *profiles = columns->profiles;
    uint32_t i = block->rows[first];
    bool all = columns->trusted == columns->count, is_trusted = rows->verdicts[i] == TRUSTED;
    double mass = 0;
    size_t at = first;
    for (; at < block->count && block->rows[at] == i; at++)
        if (is_trusted && (all || verdicts[block->columns[at]] == TRUSTED)) {
            mass += block->values[at];
            profiles[block->columns[at]].mass += block->values[at];
        }
    rows->profiles[i].mass += mass;
    return at;
}

static void profile_lines(Side *rows, const Side *columns) {
    bool is_table = rows->grid->is_table;
    uint64_t *weights = allocate(is_table ? columns->count : 0, sizeof *weights);
    for (size_t j = 0; is_table && j < columns->count; j++)
        weights[j] = columns->verdicts[j] == TRUSTED ? hash_weight(j) : 0;
    for (CellWalk walk = {.store = &rows->grid->cells}; cells_next(&walk);)
        for (size_t at = 0; at < walk.count;)
            at = is_table ? profile_row(rows, weights, &walk, at) : weigh_row(rows, &walk, at);
    free(weights);
}

static void start_afresh(Side *side) {
    free(side->profiles);
    side->profiles = allocate(side->count, sizeof *side->profiles);
    side->trusted = 0;
    for (uint32_t i = 0; i < side->count; i++)
        if (side->verdicts[i] == TRUSTED)
            side->order[side->trusted++] = i;
    side->is_stale = false;
}

void survey(Side *side) {
    Side *rows = side->is_rows ? side : side->cross, *columns = rows->cross;
    if (!rows->is_stale && !columns->is_stale)
        return;
    start_afresh(rows);
    start_afresh(columns);
    profile_lines(rows, columns);
    columns->mass = 0;
    for (size_t j = 0; j < columns->count; j++)
        columns->mass += columns->profiles[j].mass;
    rows->mass = columns->mass;
}

double *line_values(const Side *side, size_t line) {
    const Side *cross = side->cross;
    double *values = allocate(cross->count, sizeof *values);
    cells_gather(&side->grid->cells, side->is_rows, (uint32_t)line, values);
    for (size_t k = 0; k < cross->trusted; k++)
        values[k] = values[cross->order[k]];
    return values;
}

double coincidence_bits(double value) {
    return fmax(0, 0.5 * log2(4 * M_PI * value));
}

double profile_bits(const Profile *profile) {
    return profile->filled ? profile->filled * coincidence_bits(profile->mass / profile->filled)
                           : 0;
}

// What the checks say about a line, and the user's right to overrule them.

enum { NAMES_LISTED = 8 };

LineName line_name(const Side *side, size_t line) {
    LineName name;
    if (side->axis->names.count)
        (void)snprintf(name.text, sizeof name.text, "%s", names_text(&side->axis->names, line));
    else
        (void)snprintf(name.text, sizeof name.text, "%zu", line + 1);
    return name;
}

bool line_is_taken(const Side *side, size_t line) {
    const Names *names = &side->axis->names;
    return is_taken(side->grid,
                    names->count ? names_text(names, line) : line_name(side, line).text);
}

void suspect(Side *side, size_t line) {
    if (side->verdicts[line] != TRUSTED)
        return;
    side->verdicts[line] = SET_ASIDE;
    side->is_stale = true;
    if (line_is_taken(side, line))
        return;
    RESERVE(side->suspects, side->suspect_capacity, side->suspect_count + 1);
    side->suspects[side->suspect_count++] = (uint32_t)line;
}

// Such as "the column 'Total'", or "2 rows ('a', 'b')". The caller frees it.
static char *list_suspects(const Side *side) {
    const char *noun = side->grid->is_table ? (side->is_rows ? "row" : "column")
                                            : (side->is_rows ? "document" : "word");
    size_t count = side->suspect_count;
    Buffer list = {0};
    if (count == 1)
        buffer_format(&list, "the %s ", noun);
    else
        buffer_format(&list, "%zu %ss (", count, noun);
    for (size_t i = 0; i < smaller(count, NAMES_LISTED); i++)
        buffer_format(&list, "%s'%.60s'", i ? ", " : "", line_name(side, side->suspects[i]).text);
    buffer_add_text(&list, count > NAMES_LISTED ? ", ...)" : count > 1 ? ")" : "");
    return buffer_text(&list);
}

static void pass_verdict(Side *side, int verdict, const char *what) {
    if (!side->suspect_count)
        return;
    char *list = list_suspects(side);
    const char *path = side->grid->path;
    LineName first = line_name(side, side->suspects[0]);
    if (verdict == LEFT_OUT && side->suspect_count == 1)
        warning("%s: left out %s as %s; --take '%s' keeps it", path, list, what, first.text);
    else if (verdict == LEFT_OUT)
        warning("%s: left out %s as %s; --take NAME keeps one, and --take '*' all", path, list,
                what);
    else if (side->suspect_count == 1)
        warning("%s: %s is read as counts, but may be %s; --ignore '%s' leaves it out, and --take "
                "'%s' keeps it without this warning",
                path, list, what, first.text, first.text);
    else
        warning("%s: %s are read as counts, but may be %s; --ignore NAME leaves one out, and "
                "--take NAME keeps it without this warning",
                path, list, what);
    for (; side->suspect_count; side->suspect_count--)
        side->verdicts[side->suspects[side->suspect_count - 1]] = (uint8_t)verdict;
    free(list);
}

void leave_out(Side *side, const char *what) {
    pass_verdict(side, LEFT_OUT, what);
}

void doubt(Side *side, const char *what) {
    pass_verdict(side, SET_ASIDE, what);
}

void take_for_words(const Side *side) {
    if (side->grid->is_table && !side->grid->format_says && side->is_rows)
        side->grid->orientation = DOCUMENTS_IN_COLUMNS;
}

enum { BODY_SAMPLE = 200 };

static bool is_lower(char byte) {
    return byte >= 'a' && byte <= 'z';
}

static bool is_upper(char byte) {
    return byte >= 'A' && byte <= 'Z';
}

static const char *name_of(const Side *side, size_t line) {
    return side->axis->names.count ? names_text(&side->axis->names, line) : "";
}

unsigned line_traits(const Side *side, size_t line) {
    const char *name = name_of(side, line);
    unsigned traits = strpbrk(name, "0123456789;|") ||
                      (*name && strstr(name + 1 + (*name == 'X' && name[1]), "__"));
    for (; *name; name++)
        traits |= is_lower(*name) ? NAME_LOWER : is_upper(*name) ? NAME_UPPER : 0;
    return traits;
}

unsigned traits_unlike_body(const Side *side, size_t line, bool last, size_t run) {
    size_t body = side->trusted - run, seen = smaller(body, BODY_SAMPLE), differ[3] = {0};
    unsigned own = line_traits(side, line), unlike = 0;
    for (size_t i = 0; i < seen; i++) {
        unsigned other = line_traits(side, line_from_end(side, last, run + i * body / seen));
        for (size_t t = 0; t < COUNT_OF(differ); t++)
            differ[t] += (own ^ other) >> t & 1;
    }
    for (size_t t = 0; t < COUNT_OF(differ); t++)
        unlike |= (unsigned)(seen && 10 * differ[t] >= 9 * seen) << t;
    return unlike;
}

// A capital after a small letter starts a word, as in EffectiveLength.
bool name_has_word(const Side *side, size_t line, const char *words) {
    for (const char *at = name_of(side, line); *at;) {
        size_t length = 0;
        while (is_upper(at[length]))
            length++;
        while (is_lower(at[length]))
            length++;
        if (length && field_is((Field){(char *)at, length}, words))
            return true;
        at += larger(length, 1);
    }
    return false;
}

// A blank name was replaced by its position, which is at least the line's number here.
bool is_nameless(const Side *side, size_t line) {
    const char *name = name_of(side, line), *neighbour = name_of(side, line ? line - 1 : 1);
    uint64_t position, other;
    return parse_count(name, strlen(name), &position) && position > line &&
           position <= line + 1 + side->count + 8 &&
           !parse_count(neighbour, strlen(neighbour), &other);
}
