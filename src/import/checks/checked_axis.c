#include "import/checks/checked_axis.h"

#include <math.h>
#include <stdio.h>

#include "base/number.h"
#include "numeric/random.h"
#include "table/field.h"

static CheckedAxis new_axis(Grid *grid, Axis *lines, CheckedAxis *other) {
    return (CheckedAxis){.grid = grid,
                         .names = &lines->names,
                         .other = other,
                         .is_rows = lines == &grid->rows,
                         .count = lines->count,
                         .states = allocate(lines->count, sizeof(uint8_t)),
                         .is_stale = true,
                         .active = allocate(lines->count, sizeof(uint32_t))};
}

void checked_axes_open(Grid *grid, CheckedAxis *rows, CheckedAxis *columns) {
    *rows = new_axis(grid, &grid->rows, columns);
    *columns = new_axis(grid, &grid->columns, rows);
}

void checked_axis_close(CheckedAxis *axis) {
    free(axis->states);
    free(axis->stats);
    free(axis->active);
    free(axis->pending);
}

// A line's hash is the sum of its cells, each times the weight of the line that crosses it there.
static uint64_t hash_weight(uint64_t line) {
    return random_bits(0, line) | 1;
}

// Adds the cells of one row of a table, from `first` on, and returns where they end. The hash is of
// thousandths, so sums of up to three decimals are exact in it too.
static size_t add_row_stats(CheckedAxis *rows, const uint64_t *weights, const CellWalk *block,
                            size_t first) {
    uint32_t i = block->rows[first];
    uint64_t weight = hash_weight(i);
    bool is_active = rows->states[i] == ACTIVE;
    LineStats row = rows->stats[i], *stats = rows->other->stats;
    size_t at = first;
    for (; at < block->count && block->rows[at] == i; at++) {
        uint32_t j = block->columns[at];
        if (!is_active || !weights[j])
            continue;
        LineStats *column = &stats[j];
        double value = block->values[at];
        uint64_t thousandths = (uint64_t)(int64_t)value * 1000;
        if (value != (double)(int64_t)value) {
            thousandths = (uint64_t)(value * 1000 + 0.5);
            row.fractions++;
            column->fractions++;
        }
        row.sum += value;
        row.hash += thousandths * weights[j];
        row.nonzeros++;
        column->sum += value;
        column->hash += thousandths * weight;
        column->nonzeros++;
    }
    rows->stats[i] = row;
    return at;
}

// The same for any other matrix, which needs only sums. Its cells mostly come a document at a time,
// and then the document's sum can stay in a register.
static size_t add_row_sums(CheckedAxis *rows, const CellWalk *block, size_t first) {
    const CheckedAxis *columns = rows->other;
    const uint8_t *states = columns->states;
    LineStats *stats = columns->stats;
    uint32_t i = block->rows[first];
    bool all = columns->active_count == columns->count, is_active = rows->states[i] == ACTIVE;
    double sum = 0;
    size_t at = first;
    for (; at < block->count && block->rows[at] == i; at++)
        if (is_active && (all || states[block->columns[at]] == ACTIVE)) {
            sum += block->values[at];
            stats[block->columns[at]].sum += block->values[at];
        }
    rows->stats[i].sum += sum;
    return at;
}

static void compute_stats(CheckedAxis *rows, const CheckedAxis *columns) {
    bool is_table = rows->grid->is_table;
    uint64_t *weights = allocate(is_table ? columns->count : 0, sizeof *weights);
    for (size_t j = 0; is_table && j < columns->count; j++)
        weights[j] = columns->states[j] == ACTIVE ? hash_weight(j) : 0;
    for (CellWalk walk = {.matrix = &rows->grid->cells}; cells_next(&walk);)
        for (size_t at = 0; at < walk.count;)
            at = is_table ? add_row_stats(rows, weights, &walk, at) : add_row_sums(rows, &walk, at);
    free(weights);
}

static void reset_stats(CheckedAxis *axis) {
    free(axis->stats);
    axis->stats = allocate(axis->count, sizeof *axis->stats);
    axis->active_count = 0;
    for (uint32_t i = 0; i < axis->count; i++)
        if (axis->states[i] == ACTIVE)
            axis->active[axis->active_count++] = i;
    axis->is_stale = false;
}

void update_stats(CheckedAxis *axis) {
    CheckedAxis *rows = axis->is_rows ? axis : axis->other, *columns = rows->other;
    if (!rows->is_stale && !columns->is_stale)
        return;
    reset_stats(rows);
    reset_stats(columns);
    compute_stats(rows, columns);
    columns->sum = 0;
    for (size_t j = 0; j < columns->count; j++)
        columns->sum += columns->stats[j].sum;
    rows->sum = columns->sum;
}

double *line_values(const CheckedAxis *axis, size_t line) {
    const CheckedAxis *other = axis->other;
    double *values = allocate(other->count, sizeof *values);
    cells_gather(&axis->grid->cells, axis->is_rows, (uint32_t)line, values);
    for (size_t k = 0; k < other->active_count; k++)
        values[k] = values[other->active[k]];
    return values;
}

double coincidence_bits(double value) {
    return fmax(0, 0.5 * log2(4 * M_PI * value));
}

double line_coincidence_bits(const LineStats *stats) {
    return stats->nonzeros ? stats->nonzeros * coincidence_bits(stats->sum / stats->nonzeros) : 0;
}

LineName line_name(const CheckedAxis *axis, size_t line) {
    LineName name;
    if (axis->names->count)
        (void)snprintf(name.text, sizeof name.text, "%s", names_text(axis->names, line));
    else
        (void)snprintf(name.text, sizeof name.text, "%zu", line + 1);
    return name;
}

bool line_is_taken(const CheckedAxis *axis, size_t line) {
    const Names *names = axis->names;
    return is_taken(axis->grid,
                    names->count ? names_text(names, line) : line_name(axis, line).text);
}

enum { NAMES_COMPARED = 200 };

static bool is_lower(char byte) {
    return byte >= 'a' && byte <= 'z';
}

static bool is_upper(char byte) {
    return byte >= 'A' && byte <= 'Z';
}

static const char *name_of(const CheckedAxis *axis, size_t line) {
    return axis->names->count ? names_text(axis->names, line) : "";
}

unsigned name_traits(const CheckedAxis *axis, size_t line) {
    const char *name = name_of(axis, line);
    unsigned traits = strpbrk(name, "0123456789;|") ||
                      (*name && strstr(name + 1 + (*name == 'X' && name[1]), "__"));
    for (; *name; name++)
        traits |= is_lower(*name) ? NAME_LOWER : is_upper(*name) ? NAME_UPPER : 0;
    return traits;
}

unsigned traits_unlike_rest(const CheckedAxis *axis, size_t line, bool last, size_t run) {
    size_t rest = axis->active_count - run, seen = smaller(rest, NAMES_COMPARED), differ[3] = {0};
    unsigned own = name_traits(axis, line), unlike = 0;
    for (size_t i = 0; i < seen; i++) {
        unsigned other = name_traits(axis, line_from_end(axis, last, run + i * rest / seen));
        for (size_t t = 0; t < COUNT_OF(differ); t++)
            differ[t] += (own ^ other) >> t & 1;
    }
    for (size_t t = 0; t < COUNT_OF(differ); t++)
        unlike |= (unsigned)(seen && 10 * differ[t] >= 9 * seen) << t;
    return unlike;
}

// A capital after a small letter starts a word, as in EffectiveLength.
bool name_has_word(const CheckedAxis *axis, size_t line, const char *words) {
    for (const char *at = name_of(axis, line); *at;) {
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
bool is_nameless(const CheckedAxis *axis, size_t line) {
    const char *name = name_of(axis, line), *neighbour = name_of(axis, line ? line - 1 : 1);
    uint64_t position, other;
    return parse_count(name, strlen(name), &position) && position > line &&
           position <= line + 1 + axis->count + 8 &&
           !parse_count(neighbour, strlen(neighbour), &other);
}

enum { NAMES_LISTED = 8 };

void flag_line(CheckedAxis *axis, size_t line) {
    if (axis->states[line] != ACTIVE)
        return;
    axis->states[line] = FLAGGED;
    axis->is_stale = true;
    if (line_is_taken(axis, line))
        return;
    RESERVE(axis->pending, axis->pending_capacity, axis->pending_count + 1);
    axis->pending[axis->pending_count++] = (uint32_t)line;
}

// Such as "the column 'Total'", or "2 rows ('a', 'b')". The caller frees it.
static char *describe_pending(const CheckedAxis *axis) {
    const char *noun = axis->grid->is_table ? (axis->is_rows ? "row" : "column")
                                            : (axis->is_rows ? "document" : "word");
    size_t count = axis->pending_count;
    Buffer list = {0};
    if (count == 1)
        buffer_format(&list, "the %s ", noun);
    else
        buffer_format(&list, "%zu %ss (", count, noun);
    for (size_t i = 0; i < smaller(count, NAMES_LISTED); i++)
        buffer_format(&list, "%s'%.60s'", i ? ", " : "", line_name(axis, axis->pending[i]).text);
    buffer_add_text(&list, count > NAMES_LISTED ? ", ...)" : count > 1 ? ")" : "");
    return buffer_text(&list);
}

void report_flagged(CheckedAxis *axis, bool is_sure, const char *what) {
    if (!axis->pending_count)
        return;
    char *list = describe_pending(axis);
    const char *path = axis->grid->path;
    LineName first = line_name(axis, axis->pending[0]);
    if (is_sure && axis->pending_count == 1)
        warning("%s: left out %s as %s; --take '%s' keeps it", path, list, what, first.text);
    else if (is_sure)
        warning("%s: left out %s as %s; --take NAME keeps one, and --take '*' all", path, list,
                what);
    else if (axis->pending_count == 1)
        warning("%s: %s is read as counts, but may be %s; --ignore '%s' leaves it out, and --take "
                "'%s' keeps it without this warning",
                path, list, what, first.text, first.text);
    else
        warning("%s: %s are read as counts, but may be %s; --ignore NAME leaves one out, and "
                "--take NAME keeps it without this warning",
                path, list, what);
    for (; axis->pending_count; axis->pending_count--)
        axis->states[axis->pending[axis->pending_count - 1]] = is_sure ? LEFT_OUT : FLAGGED;
    free(list);
}

void mark_as_words(const CheckedAxis *axis) {
    if (axis->grid->is_table && !axis->grid->format_says && axis->is_rows)
        axis->grid->orientation = DOCUMENTS_IN_COLUMNS;
}
