#include "import/import.h"

#include "base/error.h"
#include "base/memory_budget.h"
#include "import/checks/checks.h"
#include "import/format_table.h"
#include "import/grid/name_list.h"
#include "import/transform.h"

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
    names_free(&grid->matched_names);
    names_free(&grid->ignored_columns);
}

// Checks the grid, turns it into documents and words, and empties it. What the file says of the
// documents goes to `annotations`, unless that is NULL.
static void grid_finish(Grid *grid, CountMatrix *matrix, Output *meta_out) {
    settle_axes(grid);
    transform_grid(grid);
    if (meta_out)
        write_document_annotations(meta_out, &grid->rows);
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

static const struct {
    unsigned trait;
    const char *options;
} OPTIONS_OF_TRAITS[] = {
    {IS_DELIMITED, "--delimiter|--quote|--decimal|--header|--no-header"},
    {HAS_ID_COLUMN, "--id-column"},
    {HAS_LABELS, "--label"},
    {HAS_FEATURE_IDS, "--feature-ids"},
    {HAS_FEATURE_TYPES, "--feature-type"},
};

static void warn_of_other_formats_options(const Source *source, FoundFormat found,
                                          const char *path) {
    const ImportOptions *options = &source->options;
    bool is_sheet = strcmp(found.outer->name, "xlsx") == 0,
         reads_lines = (!is_sheet && !(source->container & IN_HDF5)) || options->vocabulary ||
                       options->document_names;
    Buffer why = {0};
    buffer_format(&why, "for %s, whose format is %s", path, found.outer->name);
    for (size_t i = 0; i < COUNT_OF(OPTIONS_OF_TRAITS); i++)
        if (!(found.inner->traits & OPTIONS_OF_TRAITS[i].trait))
            warn_if_given(options->call, OPTIONS_OF_TRAITS[i].options, buffer_text(&why));
    if (is_sheet)
        warn_if_given(options->call, "--delimiter|--quote", buffer_text(&why));
    if (!reads_lines)
        warn_if_given(options->call, "--encoding", buffer_text(&why));
    buffer_free(&why);
}

static void warn_of_idle_options(const Source *source, FoundFormat found, const char *path) {
    const ImportOptions *options = &source->options;
    bool has_layers =
        found.inner->traits & HAS_LAYERS && source->container & (IN_HDF5 | IN_ARCHIVE);
    if (options->layer && !has_layers)
        warning("%s has one matrix, so --layer does nothing", path);
    if (options->sheet && strcmp(found.outer->name, "xlsx") != 0)
        warning("%s is no workbook, so --sheet does nothing", path);
    if (options->call)
        warn_of_other_formats_options(source, found, path);
}

void import_counts(const char *path, const ImportOptions *options, CountMatrix *matrix,
                   Buffer *account, Output *meta_out) {
    Source source;
    FoundFormat found = open_matrix(path, options, &source);
    source.options.wants_annotations = meta_out != NULL;
    Grid grid = {strcmp(path, "-") == 0 ? "standard input" : path, &source.options,
                 .cells = {.spool.budget = memory_budget(options->memory) / PARTS_OF_MEMORY},
                 .first_index = 1};
    require_matrix(&source, found.inner, grid.path);
    warn_of_idle_options(&source, found, grid.path);
    found.inner->read(&source, &grid);
    source_close(&source);
    grid_finish(&grid, matrix, meta_out);
    describe(&grid, found, matrix, account);
    free(grid.part);
}
