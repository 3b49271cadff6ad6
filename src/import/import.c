#include "import/import.h"

#include "base/error.h"
#include "base/memory_budget.h"
#include "import/checks/checks.h"
#include "import/detect.h"
#include "import/formats/biom_json.h"
#include "import/formats/hdf5_formats.h"
#include "import/formats/table.h"
#include "import/grid/name_list.h"
#include "import/rescale.h"
#include "import/taxonomy/taxonomy.h"
#include "text/tokens/word_rules.h"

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

// The steps that every matrix takes after its reader.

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
        drop_counted_facts(grid);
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
// documents goes to `facts`, unless that is NULL.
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
        write_document_facts(annotations, &grid->rows);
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

int detect_format(const char *path, const ImportOptions *options) {
    Source source = source_open(path, options);
    source_close(&source);
    return source.format;
}

static void describe_side(Buffer *account, size_t count, const char *what, const Names *names) {
    buffer_format(account, "%zu %s (", count, what);
    for (size_t i = 0; i < smaller(names->count, NAMES_SHOWN); i++)
        buffer_format(account, "%s%.24s", i ? ", " : "", names_text(names, i));
    buffer_add_text(account, !names->count ? "numbered)" : count > NAMES_SHOWN ? ", ...)" : ")");
}

static void describe(const Grid *grid, const Source *source, const CountMatrix *matrix,
                     Buffer *account) {
    bool in_rows = grid->orientation == DOCUMENTS_IN_ROWS,
         lies = source->content == FROM_TABLE || source->content == FROM_MTX;
    buffer_format(account, "%s%s%s: ", format_name(source->format), grid->part ? ", " : "",
                  grid->part ? grid->part : "");
    describe_side(account, matrix->document_count,
                  !lies     ? "documents"
                  : in_rows ? "documents in rows"
                            : "documents in columns",
                  &matrix->documents);
    buffer_add_text(account, ", ");
    describe_side(account, matrix->words.count, "words", &matrix->words);
    buffer_format(account, ", %llu tokens", (unsigned long long)matrix->tokens);
    if (!grid->format_says && grid->options->orientation == AS_FORMAT_HAS_IT)
        buffer_format(account, "; if it lies the other way, give --docs-in %s",
                      in_rows ? "columns" : "rows");
}

static void require_matrix(const Source *source, const char *path) {
    if (source->format == FROM_COUNTS)
        fail("%s is counts already; every tool reads it as it is", path);
    if (source->format == FROM_TEXT && !source->lines)
        fail("%s has no matrix.mtx, so it is not a 10x folder; tts-count reads a folder of texts",
             path);
    if (source->format == FROM_TEXT)
        fail("%s does not look like a count matrix; name its format with --from, or if it is text, "
             "use tts-count; in a long table with columns to spare, call the three doc, word and "
             "count",
             path);
}

static void warn_of_idle_options(const Source *source, const char *path) {
    const ImportOptions *options = &source->options;
    bool has_layers = source->is_hdf5 ? source->content != FROM_BIOM
                                      : source->content == FROM_10X && source->input;
    if (options->layer && !has_layers)
        warning("%s has one matrix, so --layer does nothing", path);
    if (options->sheet && source->format != FROM_XLSX)
        warning("%s is no workbook, so --sheet does nothing", path);
}

static void read_lines(Lines *lines, int format, Grid *grid) {
    if (format == FROM_TABLE || format == FROM_MOTHUR)
        read_table(lines, grid, format == FROM_MOTHUR);
    else if (format == FROM_TRIPLETS)
        read_triplets(lines, grid);
    else if (format == FROM_MTX)
        read_matrix_market(lines, grid);
    else
        (format == FROM_UCI ? read_uci : read_ldac)(lines, grid);
}

static void read_source(Source *source, Grid *grid) {
    int format = source->content;
    if (source->is_hdf5) {
        (format == FROM_H5AD     ? read_h5ad
         : format == FROM_10X_H5 ? read_tenx_h5
         : format == FROM_LOOM   ? read_loom
                                 : read_biom_hdf5)(&source->root, grid);
    } else if (format == FROM_10X) {
        read_tenx(source->input ? input_archive(source->input) : NULL, grid);
    } else if (format == FROM_BIOM) {
        read_biom_json(source->input, grid);
        source->input = NULL;
    } else {
        read_lines(source->lines, format, grid);
        source->lines = NULL;
    }
}

void import_counts(const char *path, const ImportOptions *options, CountMatrix *matrix,
                   Buffer *account, Output *annotations) {
    Source source = source_open(path, options);
    source.options.wants_annotations = annotations != NULL;
    Grid grid = {strcmp(path, "-") == 0 ? "standard input" : path, &source.options,
                 .cells = {.spool.budget = memory_budget(options->memory) / PARTS_OF_MEMORY},
                 .first_index = 1};
    require_matrix(&source, grid.path);
    warn_of_idle_options(&source, grid.path);
    read_source(&source, &grid);
    source_close(&source);
    grid_finish(&grid, matrix, annotations);
    describe(&grid, &source, matrix, account);
    free(grid.part);
}
