#include "import/rescale.h"

#include "base/error.h"

enum { DOCUMENTS_TRIED = 5, TELLING_VALUES = 3, GREATEST_TELLING = 50, GREATEST_LOGARITHM = 30 };

// Scaled counts are whole multiples of the least of them. Returns whether the values are so once
// a logarithm to `base` is undone, or for a base of 0 as they stand.
static bool are_multiples(const double *values, size_t count, double base) {
    double least = INFINITY;
    for (size_t j = 0; j < count; j++)
        least = values[j] > 0 ? fmin(least, values[j]) : least;
    uint64_t met = 0;
    for (size_t j = 0; j < count; j++) {
        if (base > 0 && values[j] > GREATEST_LOGARITHM)
            return false;
        double ratio =
            base > 0 ? expm1(values[j] * log(base)) / expm1(least * log(base)) : values[j] / least;
        if (values[j] == 0 || !(ratio < GREATEST_TELLING))
            continue;
        if (fabs(ratio - round(ratio)) > 2e-3)
            return false;
        met |= (uint64_t)1 << (unsigned)round(ratio);
    }
    return __builtin_popcountll(met) >= TELLING_VALUES;
}

void refuse_logarithms(Grid *grid) {
    size_t tried = smaller(grid->rows.count, DOCUMENTS_TRIED), count = grid->columns.count,
           telling = 0, plain = 0;
    for (uint32_t row = 0; row < tried; row++) {
        double *values = allocate(count, sizeof *values);
        cells_gather(&grid->cells, true, row, values);
        bool has_fraction = false;
        for (size_t j = 0; j < count; j++)
            has_fraction |= !is_whole(values[j]);
        if (are_multiples(values, count, 0))
            plain++;
        else if (has_fraction)
            telling += are_multiples(values, count, M_E) || are_multiples(values, count, 2) ||
                       are_multiples(values, count, 10);
        free(values);
    }
    if (telling > plain)
        fail("%s: the values in %s are logarithms of counts, which neither --round nor --depth can "
             "make counts; --layer picks another matrix",
             grid->path, grid->part);
}

typedef struct {
    double *totals, depth;
    size_t lost;
} Scaling;

static void scale_block(CellWalk *block, void *context) {
    Scaling *scaling = context;
    for (size_t i = 0; i < block->count; i++) {
        block->values[i] = block->values[i] / scaling->totals[block->rows[i]] * scaling->depth;
        scaling->lost += block->values[i] < 0.5;
    }
}

void scale_to_depth(Grid *grid) {
    Scaling scaling = {allocate(grid->rows.count, sizeof(double)), (double)grid->options->depth, 0};
    for (CellWalk walk = {.store = &grid->cells}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++)
            scaling.totals[walk.rows[i]] += walk.values[i];
    cells_change(&grid->cells, scale_block, &scaling);
    if (scaling.lost)
        note("at --depth %zu, %zu of %zu cells round to zero", grid->options->depth, scaling.lost,
             grid->cells.count);
    free(scaling.totals);
}

void account_for_rounding(Grid *grid) {
    size_t changed = 0, lost = 0;
    for (CellWalk walk = {.store = &grid->cells}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++) {
            changed += !is_whole(walk.values[i]);
            lost += walk.values[i] < 0.5;
        }
    note("--round changed %zu of %zu cells, %zu of them to zero", changed, grid->cells.count, lost);
}
