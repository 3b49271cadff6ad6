#include "base/error.h"
#include "base/path.h"
#include "import/features.h"
#include "import/name_list.h"
#include "import/tenx_files.h"
#include "stream/small_table.h"

enum { ID_COLUMN, SYMBOL_COLUMN, TYPE_COLUMN };

static void require_fit(const char *matrix, const Grid *grid, const char *list, size_t rows,
                        size_t wanted) {
    if (rows != wanted)
        fail("%s is %zu by %zu, but %s has %zu rows", matrix, grid->rows.count, grid->columns.count,
             list, rows);
}

static SmallTable read_feature_table(Input *input, const char *encoding, size_t expected) {
    SmallTable table = small_table_of(table_open_head(input, encoding, KIND_UNKNOWN), "\t,");
    if (table.width > 1 && !table.is_certain)
        small_table_unsplit(&table);
    while (table.rows > expected && table.width == 1 &&
           !small_table_cell(&table, table.rows - 1, 0).length)
        table.rows--;
    if (table.rows == expected + 1 && small_table_seems_headed(&table))
        small_table_take_header(&table);
    return table;
}

// Rows of id, symbol and, from version 3 on, type.
static Features features_in(const SmallTable *table) {
    Features features = {0};
    Texts *const lists[] = {[ID_COLUMN] = &features.ids,
                            [SYMBOL_COLUMN] = &features.symbols,
                            [TYPE_COLUMN] = &features.types};
    size_t skip = small_table_is_index(table, 0);
    for (size_t row = 0; row < table->rows; row++)
        for (size_t c = 0; c < COUNT_OF(lists); c++) {
            Field cell = small_table_cell(table, row, skip + c);
            texts_add(lists[c], cell.text, cell.length);
        }
    return features;
}

static void name_features(Grid *grid, Archive *archive, const char *matrix, const char *path) {
    Input *input = open_tenx_file(archive, path);
    if (strstr(base_name(path), "peaks.")) {
        grid->rows.names = read_names_from(input, grid->options->encoding, grid->rows.count);
        require_fit(matrix, grid, path, grid->rows.names.count, grid->rows.count);
        return;
    }
    SmallTable table = read_feature_table(input, grid->options->encoding, grid->rows.count);
    require_fit(matrix, grid, path, table.rows, grid->rows.count);
    Features features = features_in(&table);
    keep_features(grid, &grid->rows, &features, table.path);
    small_table_free(&table);
}

void read_tenx(Archive *archive, Grid *grid) {
    char *matrix = archive ? find_packed_matrix(archive, grid->path, grid->options->layer)
                           : find_tenx_matrix(grid->path);
    if (!matrix)
        fail("%s is not a 10x folder: that has matrix.mtx, barcodes.tsv and features.tsv or "
             "genes.tsv, each perhaps gzip'd",
             grid->path);
    char *barcodes = find_barcodes(archive, matrix), *features = find_features(archive, matrix);
    if (!features && !grid->options->vocabulary &&
        (features = find_shared_features(archive, matrix)))
        note("naming the features from %s", features);
    if (!barcodes && !grid->options->document_names)
        fail("%s has no barcodes.tsv beside it; --docs names another list", matrix);
    if (!features && !grid->options->vocabulary)
        fail("%s has no features.tsv or genes.tsv beside it; --vocab names another list", matrix);
    read_matrix_market(lines_open(open_tenx_file(archive, matrix), NULL), grid);
    if (barcodes) {
        grid->columns.names = read_names_from(open_tenx_file(archive, barcodes),
                                              grid->options->encoding, grid->columns.count);
        require_fit(matrix, grid, barcodes, grid->columns.names.count, grid->columns.count);
    }
    if (features)
        name_features(grid, archive, matrix, features);
    grid->orientation = DOCUMENTS_IN_COLUMNS;
    grid->format_says = true;
    free(matrix);
    free(barcodes);
    free(features);
}
