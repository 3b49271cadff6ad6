// Finds the names in a list that lies beside a matrix.
#include "import/name_list.h"

#include "base/error.h"
#include "base/path.h"
#include "import/name_rows.h"
#include "stream/escape.h"

// A chromosome, a start and an end.
static bool is_bed(const SmallTable *table) {
    uint64_t start, end;
    for (size_t row = 0; row < table->rows; row++)
        if (!small_table_count(table, row, 1, &start) || !small_table_count(table, row, 2, &end) ||
            start >= end)
            return false;
    return has_extension(table->path, ".bed") || !small_table_is_distinct(table, 0) ||
           strncmp(small_table_cell(table, 0, 0).text, "chr", 3) == 0;
}

// If a column holds each number from `base` on once, returns the row of each; otherwise NULL.
static size_t *rows_by_id(const SmallTable *table, size_t column, uint64_t base) {
    size_t *rows = memset(allocate(table->rows, sizeof *rows), 0xff, table->rows * sizeof *rows);
    for (size_t row = 0; row < table->rows; row++) {
        uint64_t id;
        if (!small_table_count(table, row, column, &id) || id - base >= table->rows ||
            rows[id - base] != SIZE_MAX) {
            free(rows);
            return NULL;
        }
        rows[id - base] = row;
    }
    return rows;
}

typedef struct {
    size_t column;
    size_t *rows; // in the order of the matrix; NULL if that is the order of the file
    bool is_bed;
} NameLayout;

// A column such as a genome's name has one value throughout, and names nothing.
static bool is_constant(const SmallTable *table, size_t column) {
    for (size_t row = 1; row < table->rows; row++)
        if (strcmp(small_table_cell(table, row, column).text,
                   small_table_cell(table, 0, column).text) != 0)
            return false;
    return table->rows > 1;
}

// gensim has an id before each word, and scikit-learn's vocabulary has one after it. The index of
// R or pandas is no id: it is left over from before the rows were sorted or filtered.
static NameLayout find_layout(const SmallTable *table, bool is_gensim) {
    NameLayout layout = {.is_bed = table->width > 2 && is_bed(table)};
    if (table->width < 2 || layout.is_bed)
        return layout;
    bool names_follow = is_gensim || !small_table_is_numeric(table, 1, 0);
    if (!is_gensim && small_table_is_index(table, 0) && !field_is(table->header[0], "index")) {
        layout.column = names_follow && (table->width == 2 || small_table_is_distinct(table, 1));
    } else if (names_follow) {
        for (uint64_t base = 0; base < 2 && !layout.rows; base++)
            layout.rows = rows_by_id(table, 0, base);
        layout.column = (layout.rows || is_constant(table, 0)) && !is_constant(table, 1);
    } else if (!table->header || field_is(table->header[1], "id|index|0")) {
        layout.rows = rows_by_id(table, 1, 0);
    }
    if (is_gensim && !layout.rows)
        fail("%s is a gensim dictionary with gaps in its ids; save it after compactify()",
             table->path);
    return layout;
}

// The first line of a gensim dictionary is the number of documents.
static bool is_gensim_dictionary(const SmallTable *table) {
    return table->width == 3 && small_table_row_width(table, 0) == 1 &&
           small_table_is_numeric(table, 0, 0) && small_table_is_numeric(table, 2, 1);
}

static void spell_name(const SmallTable *table, NameLayout layout, size_t row, Buffer *name) {
    name->size = 0;
    buffer_add_text(name, small_table_cell(table, row, layout.column).text);
    if (layout.is_bed)
        buffer_format(name, ":%s-%s", small_table_cell(table, row, 1).text,
                      small_table_cell(table, row, 2).text);
    // Only the first column of a list has escapes: gensim writes its words as they are.
    if (!layout.column)
        name->size = unescape(buffer_text(name), name->size);
}

Names read_names_for(const char *path, const char *encoding, size_t expected) {
    return read_names_from(input_open(path), encoding, expected);
}

Names read_names_from(Input *input, const char *encoding, size_t expected) {
    SmallTable table = small_table_of(table_open_head(input, encoding, KIND_VOCABULARY), "\t;, ");
    const char *path = table.path;
    bool is_gensim = table.rows && is_gensim_dictionary(&table);
    if (is_gensim)
        small_table_take_header(&table);
    else
        find_name_rows(&table, expected);
    NameLayout layout = find_layout(&table, is_gensim);
    if (layout.rows)
        note("%s: the names go by the ids beside them", path);
    Names names = {0};
    DistinctNames distinct = {.names = &names};
    Buffer name = {0};
    for (size_t i = 0; i < table.rows; i++) {
        spell_name(&table, layout, layout.rows ? layout.rows[i] : i, &name);
        add_distinct(&distinct, (Field){buffer_text(&name), name.size});
    }
    distinct_names_finish(&distinct, path);
    buffer_free(&name);
    free(layout.rows);
    small_table_free(&table);
    return names;
}
