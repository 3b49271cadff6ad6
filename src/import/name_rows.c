#include "import/name_rows.h"

#include "base/path.h"

// Names such as ENSG00000243485 and AAAC-1 have digits, and the name of their column has none.
static bool first_alone_lacks_digits(const SmallTable *table) {
    for (size_t row = 0; row < table->rows; row++)
        if (!strpbrk(small_table_cell(table, row, 0).text, "0123456789") != !row)
            return false;
    return true;
}

// "word" and "gene" can be names, so where the number of names is known, that has the last word.
static bool has_header(const SmallTable *table, size_t expected) {
    Field corner = small_table_cell(table, 0, 0);
    if (table->rows < 2 || table->is_escaped)
        return false;
    if (table->width > 1 && (!corner.length || table->has_more_headers))
        return true;
    if (table->rows != expected + 1)
        return table->rows != expected && table->width > 1 && small_table_seems_headed(table);
    return small_table_seems_headed(table) || first_alone_lacks_digits(table) ||
           small_table_row_width(table, 0) + 1 == table->width || table->is_exported ||
           (field_is(corner, "0") && !small_table_is_numeric(table, 0, 0));
}

static bool has_row_numbers(const SmallTable *table) {
    uint64_t number;
    for (size_t row = 1; row < table->rows; row++)
        if (!small_table_count(table, row, 0, &number) || number > table->rows)
            return false;
    return table->width == 2 && table->rows > 1 && !small_table_is_numeric(table, 1, 1) &&
           small_table_is_distinct(table, 0);
}

// Any delimiter but a tab may be part of the names: in the lists that tts-cat and gensim write, in
// one whose header has none, and in lineages such as k__Bacteria;p__Firmicutes.
static bool has_whole_lines(const SmallTable *table, size_t expected) {
    if (table->width < 2 || table->delimiter == '\t')
        return false;
    if (has_extension(table->path, ".vocab") || has_extension(table->path, ".docs"))
        return true;
    bool has_lone_header = small_table_row_width(table, 0) == 1 && table->rows <= expected + 1 &&
                           table->delimiter != ' ';
    bool has_lineages = table->delimiter == ';' && !small_table_is_distinct(table, 0);
    return !has_row_numbers(table) && (!table->is_certain || has_lone_header || has_lineages);
}

void find_name_rows(SmallTable *table, size_t expected) {
    if (has_whole_lines(table, expected))
        small_table_unsplit(table);
    while (table->width == 1 && table->rows && !small_table_cell(table, table->rows - 1, 0).length)
        table->rows--;
    if (table->rows > expected + 1)
        small_table_skip_titles(table);
    bool is_cut_vocabulary =
        table->is_escaped && field_is(small_table_cell(table, 0, 0), "word") && table->source.size;
    if (is_cut_vocabulary || has_header(table, expected)) {
        note("%s: taking the first line, '%.40s', as a header", table->path,
             small_table_cell(table, 0, 0).text);
        small_table_take_header(table);
    }
}
