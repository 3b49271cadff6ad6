// What the rows and columns of a small table are: titles, a header, an index, numbers, names.
#include "stream/small_table.h"

#include "base/number.h"
#include "stream/table_header.h"

static const char USUAL_NAMES[] =
    "id|ids|name|names|index|doc|document|doc_id|docid|file|filename|label|labels|"
    "sample|samples|sampleid|sample-id|sample_id|sample id|sample_name|#sampleid|#sample id|"
    "word|words|term|terms|token|tokens|vocab|vocabulary|stopword|stopwords|stop_word|stop_words|"
    "gene|genes|gene_id|gene_ids|geneid|gene_name|gene_symbol|symbol|feature|features|feature_id|"
    "feature id|feature-id|otu|otu_id|#otu id|asv|taxon|"
    "barcode|barcodes|cell|cells|cell_id|cellid|cell_barcode|chr|chrom|#chrom|seqnames";

static bool is_number(Field field) {
    return parse_real(field.text, field.length, &(double){0});
}

bool small_table_count(const SmallTable *table, size_t row, size_t column, uint64_t *number) {
    Field cell = small_table_cell(table, row, column);
    return parse_count(cell.text, cell.length, number);
}

bool small_table_is_numeric(const SmallTable *table, size_t column, size_t first) {
    for (size_t row = first; row < table->rows; row++)
        if (!is_number(small_table_cell(table, row, column)))
            return false;
    return first < table->rows;
}

bool small_table_is_index(const SmallTable *table, size_t column) {
    return table->header && table->width > 1 && is_index_name(table->header[column]) &&
           small_table_is_numeric(table, column, 0);
}

bool small_table_is_distinct(const SmallTable *table, size_t column) {
    Names seen = {0};
    bool is_distinct = true;
    for (size_t row = 0; row < table->rows && is_distinct; row++) {
        Field cell = small_table_cell(table, row, column);
        size_t before = seen.count;
        is_distinct = is_missing(cell) || names_add(&seen, cell.text, cell.length) == before;
    }
    names_free(&seen);
    return is_distinct;
}

static bool has_usual_name(const SmallTable *table, size_t row) {
    for (size_t column = 0; column < table->width; column++) {
        Field cell = small_table_cell(table, row, column);
        // A value of a column, such as the type "gene", comes again below.
        if (field_is(cell, USUAL_NAMES) &&
            strcmp(cell.text, small_table_cell(table, row + 1, column).text) != 0)
            return true;
    }
    return false;
}

// R's write.table has no name for the column of row names.
static bool is_one_short(const SmallTable *table) {
    return table->rows && small_table_row_width(table, 0) + 1 == table->width;
}

bool small_table_seems_headed(const SmallTable *table) {
    if (table->has_more_headers || has_usual_name(table, 0))
        return true;
    if (table->width < 2 || !table->rows)
        return false;
    if (!small_table_cell(table, 0, 0).length || (is_one_short(table) && table->is_exported))
        return true;
    for (size_t column = 0; column < table->width; column++) {
        Field cell = small_table_cell(table, 0, column);
        if (!is_missing(cell) && !is_number(cell) && small_table_is_numeric(table, column, 1))
            return true;
    }
    return false;
}

static bool is_title(const SmallTable *table) {
    Field first = small_table_cell(table, 0, 0);
    for (size_t column = 1; column < small_table_row_width(table, 0); column++)
        if (small_table_cell(table, 0, column).length)
            return false;
    return *first.text == '#' || has_usual_name(table, 1) ||
           !small_table_cell(table, 1, 0).length ||
           (table->width > 2 && small_table_row_width(table, 0) == 1) ||
           (strchr(first.text, ' ') && !table->is_exported);
}

void small_table_skip_titles(SmallTable *table) {
    for (; table->width > 1 && table->rows > 1 && is_title(table); table->rows--)
        table->first_row++;
}

void small_table_take_header(SmallTable *table) {
    size_t unnamed = is_one_short(table);
    table->header = allocate(table->width, sizeof *table->header);
    for (size_t column = 0; column < table->width; column++)
        table->header[column] =
            small_table_cell(table, 0, column < unnamed ? SIZE_MAX : column - unnamed);
    table->first_row++;
    table->rows--;
}
