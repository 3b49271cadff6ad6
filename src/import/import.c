#include "import/import.h"

#include "base/budget.h"
#include "base/error.h"
#include "import/biom1.h"
#include "import/finish.h"
#include "import/hdf5_formats.h"
#include "import/source.h"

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
                   Buffer *account, Output *facts) {
    Source source = source_open(path, options);
    source.options.wants_facts = facts != NULL;
    Grid grid = {strcmp(path, "-") == 0 ? "standard input" : path, &source.options,
                 .cells = {.room = memory_budget(options->memory) / PARTS_OF_MEMORY},
                 .first_index = 1};
    require_matrix(&source, grid.path);
    warn_of_idle_options(&source, grid.path);
    read_source(&source, &grid);
    source_close(&source);
    grid_finish(&grid, matrix, facts);
    describe(&grid, &source, matrix, account);
    free(grid.part);
}
