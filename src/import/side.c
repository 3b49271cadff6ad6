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

// The hash is of thousandths, so sums of up to three decimals are exact in it too.
static void profile_table(Side *rows, Side *columns) {
    uint64_t *weights = allocate(columns->count, sizeof *weights);
    for (size_t j = 0; j < columns->count; j++)
        weights[j] = columns->verdicts[j] == TRUSTED ? hash_weight(j) : 0;
    const MatrixCell *cell = rows->grid->cells, *end = cell + rows->grid->cell_count;
    Profile *profiles = columns->profiles;
    while (cell < end) {
        uint32_t i = cell->document;
        uint64_t weight = hash_weight(i);
        bool is_trusted = rows->verdicts[i] == TRUSTED;
        Profile row = {0};
        for (; cell < end && cell->document == i; cell++) {
            if (!is_trusted || !weights[cell->word])
                continue;
            Profile *column = &profiles[cell->word];
            double value = cell->value;
            uint64_t thousandths = (uint64_t)(int64_t)value * 1000;
            if (value != (double)(int64_t)value) {
                thousandths = (uint64_t)(value * 1000 + 0.5);
                row.fractions++;
                column->fractions++;
            }
            row.mass += value;
            row.print += thousandths * weights[cell->word];
            row.filled++;
            column->mass += value;
            column->print += thousandths * weight;
            column->filled++;
        }
        rows->profiles[i] = row;
    }
    free(weights);
}

// Cells mostly come a document at a time, and then its sum can stay in a register.
static void weigh(Side *rows, Side *columns) {
    const MatrixCell *cell = rows->grid->cells, *end = cell + rows->grid->cell_count;
    const uint8_t *verdicts = columns->verdicts;
    Profile *profiles = columns->profiles;
    bool all = columns->trusted == columns->count;
    while (cell < end) {
        uint32_t i = cell->document;
        bool is_trusted = rows->verdicts[i] == TRUSTED;
        double mass = 0;
        for (; cell < end && cell->document == i; cell++)
            if (is_trusted && (all || verdicts[cell->word] == TRUSTED)) {
                mass += cell->value;
                profiles[cell->word].mass += cell->value;
            }
        rows->profiles[i].mass += mass;
    }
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
    (side->grid->is_table ? profile_table : weigh)(rows, columns);
    columns->mass = 0;
    for (size_t j = 0; j < columns->count; j++)
        columns->mass += columns->profiles[j].mass;
    rows->mass = columns->mass;
}

// The first of a table's cells that is not before this place.
static const MatrixCell *cell_from(const Grid *grid, size_t row, size_t column) {
    size_t low = 0, high = grid->cell_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        const MatrixCell *cell = &grid->cells[middle];
        if (cell->document < row || (cell->document == row && cell->word < column))
            low = middle + 1;
        else
            high = middle;
    }
    return grid->cells + low;
}

double *line_values(const Side *side, size_t line) {
    const Grid *grid = side->grid;
    const Side *cross = side->cross;
    double *values = allocate(cross->count, sizeof *values);
    const MatrixCell *end = grid->cells + grid->cell_count;
    if (grid->is_table && !side->is_rows) {
        for (size_t i = 0; i < cross->count; i++) {
            const MatrixCell *cell = cell_from(grid, i, line);
            values[i] = cell < end && cell->document == i && cell->word == line ? cell->value : 0;
        }
    } else {
        const MatrixCell *cell = grid->is_table ? cell_from(grid, line, 0) : grid->cells;
        for (end = grid->is_table ? cell_from(grid, line + 1, 0) : end; cell < end; cell++)
            if (line_of(side, cell) == line)
                values[line_of(cross, cell)] += cell->value;
    }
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
