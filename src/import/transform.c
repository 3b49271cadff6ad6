#include "import/transform.h"

#include "base/error.h"
#include "import/taxonomy/taxonomy.h"
#include "text/tokens/word_rules.h"

enum { DOCUMENTS_TRIED = 5, TELLING_VALUES = 3, GREATEST_TELLING = 50, GREATEST_LOGARITHM = 30 };

// Scaled counts are whole multiples of the least of them. Returns whether the values are so once
// a logarithm to `base` is undone, or for a base of 0 as they stand.
static bool are_multiples(const double *values, size_t count, double base) {
    double least = INFINITY;
    for (size_t j = 0; j < count; j++)
        least = values[j] > 0 ? fmin(least, values[j]) : least;
    uint64_t matched_names = 0;
    for (size_t j = 0; j < count; j++) {
        if (base > 0 && values[j] > GREATEST_LOGARITHM)
            return false;
        double ratio =
            base > 0 ? expm1(values[j] * log(base)) / expm1(least * log(base)) : values[j] / least;
        if (values[j] == 0 || !(ratio < GREATEST_TELLING))
            continue;
        if (fabs(ratio - round(ratio)) > 2e-3)
            return false;
        matched_names |= (uint64_t)1 << (unsigned)round(ratio);
    }
    return __builtin_popcountll(matched_names) >= TELLING_VALUES;
}

// Stops if the values are log(1 + x) of scaled counts, which no scaling or rounding makes counts.
static void refuse_logarithms(Grid *grid) {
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

static void scale_to_depth(Grid *grid) {
    Scaling scaling = {allocate(grid->rows.count, sizeof(double)), (double)grid->options->depth, 0};
    for (CellWalk walk = {.matrix = &grid->cells}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++)
            scaling.totals[walk.rows[i]] += walk.values[i];
    cells_change(&grid->cells, scale_block, &scaling);
    if (scaling.lost)
        note("at --depth %zu, %zu of %zu cells round to zero", grid->options->depth, scaling.lost,
             grid->cells.count);
    free(scaling.totals);
}

// The rounding itself is done as the counts are handed out.
static void account_for_rounding(Grid *grid) {
    size_t changed = 0, lost = 0;
    for (CellWalk walk = {.matrix = &grid->cells}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++) {
            changed += !is_whole(walk.values[i]);
            lost += walk.values[i] < 0.5;
        }
    note("--round changed %zu of %zu cells, %zu of them to zero", changed, grid->cells.count, lost);
}

// Returns whether any counts are left.
static bool drop_words(Grid *grid, const Names *list, bool drops_listed, const char *option) {
    const Names *words = &grid->columns.names;
    bool *kept = allocate(words->count, sizeof *kept);
    size_t dropped = 0;
    for (size_t j = 0; j < words->count; j++) {
        kept[j] = (names_find_from(list, words, j) == NO_NAME) == drops_listed;
        dropped += !kept[j];
    }
    double all = 0, lost = 0;
    for (CellWalk walk = {.matrix = &grid->cells}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++) {
            all += walk.values[i];
            lost += kept[walk.columns[i]] ? 0 : walk.values[i];
        }
    note("%s left out %zu of %zu words, with %.0f tokens (%.1f%%)", option, dropped, words->count,
         lost, percent(lost, all));
    grid_keep(grid, NULL, kept);
    free(kept);
    return grid->cells.count > 0;
}

// Those of --stop.
static void drop_stop_words(Grid *grid) {
    const char *list = grid->options->stop;
    if (!list || strcmp(list, "none") == 0)
        return;
    WordRules rules = word_rules_new(false, list, NULL);
    if (!drop_words(grid, &rules.stop_words, true, "--stop"))
        fail("%s has no counts but those of stop words", grid->path);
    word_rules_free(&rules);
}

// Those that the run of --like did not keep.
static void drop_unlisted_words(Grid *grid) {
    const Names *wanted = grid->options->only_words;
    if (wanted && !drop_words(grid, wanted, false, "--like"))
        fail("%s has none of the words of the run that --like names", grid->path);
}

void transform_grid(Grid *grid) {
    if (grid->part && (grid->options->depth || grid->options->round))
        refuse_logarithms(grid);
    apply_taxonomy(grid);
    if (grid->options->depth)
        scale_to_depth(grid);
    if (grid->options->round)
        account_for_rounding(grid);
    drop_stop_words(grid);
    drop_unlisted_words(grid);
}
