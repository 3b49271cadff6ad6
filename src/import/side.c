#include "import/side.h"

#include <math.h>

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
