#include "base/error.h"
#include "base/path.h"
#include "import/name_list.h"
#include "import/tenx_files.h"
#include "stream/small_table.h"

enum { ID_COLUMN, SYMBOL_COLUMN, TYPE_COLUMN };
static const char GENES[] = "Gene Expression";

static void require_fit(const char *matrix, const Grid *grid, const char *list, size_t rows,
                        size_t wanted) {
    if (rows != wanted)
        fail("%s is %zu by %zu, but %s has %zu rows", matrix, grid->rows.count, grid->columns.count,
             list, rows);
}

static SmallTable read_feature_table(const char *path, const char *encoding, size_t expected) {
    SmallTable table =
        small_table_of(table_open_head(input_open(path), encoding, KIND_UNKNOWN), "\t,");
    if (table.width > 1 && !table.is_certain)
        small_table_unsplit(&table);
    while (table.rows > expected && table.width == 1 &&
           !small_table_cell(&table, table.rows - 1, 0).length)
        table.rows--;
    if (table.rows == expected + 1 && small_table_seems_headed(&table))
        small_table_take_header(&table);
    return table;
}

// Rows of id, symbol and, from version 3 on, type. Only the features that are kept are named, so
// that the antibody CD19 gets no suffix on account of the gene.
static void keep_features(Grid *grid, const SmallTable *table) {
    const ImportOptions *options = grid->options;
    const char *wanted = options->feature_type ? options->feature_type : GENES, *other = NULL;
    size_t skip = small_table_is_index(table, 0);
    Names names = {0};
    DistinctNames distinct = {.names = &names};
    bool *kept = allocate(table->rows, sizeof *kept);
    for (size_t row = 0; row < table->rows; row++) {
        Field symbol = small_table_cell(table, row, skip + SYMBOL_COLUMN),
              type = small_table_cell(table, row, skip + TYPE_COLUMN);
        kept[row] = !type.length || strcmp(wanted, "all") == 0 || field_is(type, wanted);
        if (kept[row])
            add_distinct(&distinct, symbol.length && !options->feature_ids
                                        ? symbol
                                        : small_table_cell(table, row, skip + ID_COLUMN));
        else if (!other)
            other = type.text;
    }
    if (other && !names.count)
        fail("%s has no feature of type '%s'; try --feature-type '%.60s', or all", table->path,
             wanted, other);
    if (other) {
        note("left out %zu of %zu features, such as those of type '%.60s'; --feature-type all "
             "keeps them",
             table->rows - names.count, table->rows, other);
        grid_keep(grid, kept, NULL);
    }
    distinct_names_finish(&distinct, table->path);
    grid->rows.names = names;
    free(kept);
}

static void name_features(Grid *grid, const char *matrix, const char *path) {
    if (strstr(base_name(path), "peaks.")) {
        grid->rows.names = read_names_for(path, grid->options->encoding, grid->rows.count);
        require_fit(matrix, grid, path, grid->rows.names.count, grid->rows.count);
        return;
    }
    SmallTable table = read_feature_table(path, grid->options->encoding, grid->rows.count);
    require_fit(matrix, grid, path, table.rows, grid->rows.count);
    keep_features(grid, &table);
    small_table_free(&table);
}

void read_tenx(Grid *grid) {
    char *matrix = find_tenx_matrix(grid->path);
    if (!matrix)
        fail("%s is not a 10x folder: that has matrix.mtx, barcodes.tsv and features.tsv or "
             "genes.tsv, each perhaps gzip'd",
             grid->path);
    char *barcodes = find_barcodes(matrix), *features = find_features(matrix);
    if (!features && !grid->options->vocabulary && (features = find_shared_features(matrix)))
        note("naming the features from %s", features);
    if (!barcodes && !grid->options->document_names)
        fail("%s has no barcodes.tsv beside it; --docs names another list", matrix);
    if (!features && !grid->options->vocabulary)
        fail("%s has no features.tsv or genes.tsv beside it; --vocab names another list", matrix);
    read_matrix_market(lines_open(input_open(matrix), NULL), grid);
    if (barcodes) {
        grid->columns.names =
            read_names_for(barcodes, grid->options->encoding, grid->columns.count);
        require_fit(matrix, grid, barcodes, grid->columns.names.count, grid->columns.count);
    }
    if (features)
        name_features(grid, matrix, features);
    grid->orientation = DOCUMENTS_IN_COLUMNS;
    grid->format_says = true;
    free(matrix);
    free(barcodes);
    free(features);
}
