#include "import/import.h"

#include "base/error.h"
#include "base/memory_budget.h"
#include "import/checks/checks.h"
#include "import/format_table.h"
#include "import/grid/name_list.h"
#include "import/taxonomy/taxonomy.h"
#include "text/tokens/word_rules.h"

// Values that are not counts, and that --depth or --round is to make counts. Rows are documents.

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
    for (CellWalk walk = {.store = &grid->cells}; cells_next(&walk);)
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
    for (CellWalk walk = {.store = &grid->cells}; cells_next(&walk);)
        for (size_t i = 0; i < walk.count; i++) {
            changed += !is_whole(walk.values[i]);
            lost += walk.values[i] < 0.5;
        }
    note("--round changed %zu of %zu cells, %zu of them to zero", changed, grid->cells.count, lost);
}

// Takes words out of a matrix, whose columns must be its words by now, and have their names.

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
    for (CellWalk walk = {.store = &grid->cells}; cells_next(&walk);)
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

// How far a size that a header claims may exceed what the cells bear out.
enum { SPARE_WORDS = 100000 };

static void transpose(Grid *grid) {
    Axis rows = grid->rows;
    grid->rows = grid->columns;
    grid->columns = rows;
    cells_transpose(&grid->cells);
}

static uint32_t add_number(Names *names, uint64_t number) {
    char text[NUMBER_ROOM];
    return names_add(names, text, format_count(text, number));
}

static void name_words_met(CellWalk *block, void *context) {
    Grid *grid = context;
    for (size_t i = 0; i < block->count; i++)
        block->columns[i] =
            add_number(&grid->columns.names, (uint64_t)block->columns[i] + grid->first_index);
}

// A hashed vocabulary may be vast and nearly empty; then only the words that occur are named.
static void name_words_by_index(Grid *grid) {
    Axis *words = &grid->columns;
    if (words->count <= grid->cells.count + SPARE_WORDS)
        for (size_t j = 0; j < words->count; j++)
            add_number(&words->names, j + grid->first_index);
    else
        cells_change(&grid->cells, name_words_met, grid);
}

// A table is checked as it lies in its file, and anything else once its lists have named it.
static void settle_axes(Grid *grid) {
    if (grid->is_table) {
        check_grid(grid);
        drop_counted_annotations(grid);
    }
    if (grid->options->orientation != AS_FORMAT_HAS_IT)
        grid->orientation = grid->options->orientation;
    if (!grid->cells.count)
        fail("%s has no counts but zeros", grid->path);
    if (grid->orientation == DOCUMENTS_IN_COLUMNS)
        transpose(grid);
    require_credible_documents(grid);
    apply_name_lists(grid);
    if (!grid->columns.names.count)
        name_words_by_index(grid);
    grid->columns.count = grid->columns.names.count;
    if (!grid->is_table)
        check_grid(grid);
    free(grid->column_blocks);
    free(grid->row_lines);
    names_free(&grid->met);
    names_free(&grid->ignored_columns);
}

// Checks the grid, turns it into documents and words, and empties it. What the file says of the
// documents goes to `annotations`, unless that is NULL.
static void grid_finish(Grid *grid, CountMatrix *matrix, Output *annotations) {
    settle_axes(grid);
    if (grid->part && (grid->options->depth || grid->options->round))
        refuse_logarithms(grid);
    apply_taxonomy(grid);
    if (grid->options->depth)
        scale_to_depth(grid);
    if (grid->options->round)
        account_for_rounding(grid);
    drop_stop_words(grid);
    drop_unlisted_words(grid);
    if (annotations)
        write_document_annotations(annotations, &grid->rows);
    axis_forget_file(&grid->rows);
    axis_forget_file(&grid->columns);
    uint64_t tokens = cells_tokens(&grid->cells);
    *matrix = (CountMatrix){grid->columns.names, grid->rows.names, grid->rows.count, tokens,
                            .store = grid->cells};
    if (tokens > MOST_COUNT)
        fail("%s: the counts add up to more than the limit of 2^53", grid->path);
    if (!matrix->tokens)
        fail("%s: every count rounds to zero; %s", grid->path,
             grid->options->depth   ? "raise --depth"
             : grid->options->round ? "proportions want --depth N, not --round"
                                    : "all that has counts was left out");
}

// The cells may stay in this part of the memory. Sorting them takes up to twice that, and the names
// need the rest.
enum { PARTS_OF_MEMORY = 4 };
enum { NAMES_SHOWN = 3 };

const char *detect_format(const char *path, const ImportOptions *options) {
    Source source;
    FoundFormat found = open_matrix(path, options, &source);
    source_close(&source);
    return found.outer->name;
}

static void describe_side(Buffer *account, size_t count, const char *what, const Names *names) {
    buffer_format(account, "%zu %s (", count, what);
    for (size_t i = 0; i < smaller(names->count, NAMES_SHOWN); i++)
        buffer_format(account, "%s%.24s", i ? ", " : "", names_text(names, i));
    buffer_add_text(account, !names->count ? "numbered)" : count > NAMES_SHOWN ? ", ...)" : ")");
}

static void describe(const Grid *grid, FoundFormat found, const CountMatrix *matrix,
                     Buffer *account) {
    bool in_rows = grid->orientation == DOCUMENTS_IN_ROWS,
         has_choice = found.inner->traits & LIES_EITHER_WAY;
    buffer_format(account, "%s%s%s: ", found.outer->name, grid->part ? ", " : "",
                  grid->part ? grid->part : "");
    describe_side(account, matrix->document_count,
                  !has_choice ? "documents"
                  : in_rows   ? "documents in rows"
                              : "documents in columns",
                  &matrix->documents);
    buffer_add_text(account, ", ");
    describe_side(account, matrix->words.count, "words", &matrix->words);
    buffer_format(account, ", %llu tokens", (unsigned long long)matrix->tokens);
    if (!grid->format_says && grid->options->orientation == AS_FORMAT_HAS_IT)
        buffer_format(account, "; if it lies the other way, give --docs-in %s",
                      in_rows ? "columns" : "rows");
}

static void require_matrix(const Source *source, const Format *format, const char *path) {
    if (format == &OUR_COUNTS)
        fail("%s is counts already; every tool reads it as it is", path);
    if (format == &NO_MATRIX && !source->lines)
        fail("%s has no matrix.mtx, so it is not a 10x folder; tts-count reads a folder of texts",
             path);
    if (format == &NO_MATRIX)
        fail("%s does not look like a count matrix; name its format with --from, or if it is text, "
             "use tts-count; in a long table with columns to spare, call the three doc, word and "
             "count",
             path);
}

static void warn_of_idle_options(const Source *source, FoundFormat found, const char *path) {
    const ImportOptions *options = &source->options;
    bool has_layers =
        found.inner->traits & HAS_LAYERS && source->container & (IN_HDF5 | IN_ARCHIVE);
    if (options->layer && !has_layers)
        warning("%s has one matrix, so --layer does nothing", path);
    if (options->sheet && strcmp(found.outer->name, "xlsx") != 0)
        warning("%s is no workbook, so --sheet does nothing", path);
}

void import_counts(const char *path, const ImportOptions *options, CountMatrix *matrix,
                   Buffer *account, Output *annotations) {
    Source source;
    FoundFormat found = open_matrix(path, options, &source);
    source.options.wants_annotations = annotations != NULL;
    Grid grid = {strcmp(path, "-") == 0 ? "standard input" : path, &source.options,
                 .cells = {.spool.budget = memory_budget(options->memory) / PARTS_OF_MEMORY},
                 .first_index = 1};
    require_matrix(&source, found.inner, grid.path);
    warn_of_idle_options(&source, found, grid.path);
    found.inner->read(&source, &grid);
    source_close(&source);
    grid_finish(&grid, matrix, annotations);
    describe(&grid, found, matrix, account);
    free(grid.part);
}
