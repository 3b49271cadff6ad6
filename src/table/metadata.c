#include "table/metadata.h"

#include "base/error.h"
#include "base/escape.h"
#include "base/number.h"
#include "io/archive.h"
#include "io/encoding.h"
#include "io/input.h"
#include "table/header.h"
#include "table/json_table.h"
#include "table/metadata_key.h"
#include "table/values.h"
#include "table/xlsx.h"

// ---- Reading the file ----

bool metadata_has_columns(const char *path) {
    Input *input = input_open(path);
    bool is_bare = input_starts_with(input, "doc\n");
    input_close(input);
    return !is_bare;
}

static SmallTable read_rows(const char *path, const char *sheet, const Names *documents) {
    Input *input = input_open(path);
    if (sheet || is_workbook(input)) {
        input = xlsx_sheet_of_metadata(input, sheet);
    } else if (declared_kind(input) == KIND_UNKNOWN) {
        require_text(input);
        input = input_as_utf8(input, NULL);
        if (is_json(input, false))
            return json_table_read(input, documents);
    }
    SmallTable table = small_table_read(input, NULL, USUAL_DELIMITERS " ");
    if (!table.rows)
        fail("%s is empty, and has no labels", table.path);
    small_table_skip_titles(&table);
    return table;
}

SmallTable metadata_read_rows(const char *path, const char *sheet) {
    SmallTable table = read_rows(path, sheet, &(Names){0});
    if (table.header) {
        table.first_row--;
        table.rows++;
    }
    return table;
}

// Our own tables guard a value that a spreadsheet would take for a formula, or R for a quotation.
// Any other backslash is the user's.
static void undo_guard(Field *cell) {
    if (memchr(cell->text, '\\', cell->length) &&
        ((*cell->text == '\\' && starts_formula(cell->text + 1)) ||
         strstr(cell->text, ESCAPED_QUOTE))) {
        cell->length = unescape(cell->text, cell->length);
        cell->text[cell->length] = '\0';
    }
}

// The documents' names are left for find_document.
static void undo_guards(MetadataTable *metadata) {
    SmallTable *table = &metadata->table;
    for (size_t column = 0; table->header && column < table->width; column++)
        undo_guard(&table->header[column]);
    for (size_t row = 0; row < table->rows; row++)
        for (size_t column = 0; column < small_table_row_width(table, row); column++)
            if (column != metadata->id_column)
                undo_guard(small_table_cell_at(table, row, column));
}

// ---- A header of two rows ----

static bool row_has(const SmallTable *table, size_t row, const char *name) {
    if (!name || parse_count(name, strlen(name), &(uint64_t){0}))
        return false;
    for (size_t i = 0; i < table->width; i++)
        if (field_is(small_table_cell(table, row, i), name))
            return true;
    return false;
}

// An upper row repeats a heading, or leaves it blank, over the columns that it spans.
static bool spans_columns(const SmallTable *table) {
    for (size_t c = 1; c < small_table_row_width(table, 0); c++) {
        Field cell = small_table_cell(table, 0, c);
        if (!cell.length || strcmp(cell.text, small_table_cell(table, 0, c - 1).text) == 0)
            return true;
    }
    return false;
}

// A name of a column is no number, no document's name, and no value of that column.
static bool could_name_columns(const SmallTable *table, size_t row, const DocumentIds *ids) {
    for (size_t c = 0; c < table->width; c++) {
        Field cell = small_table_cell(table, row, c);
        if (!cell.length && (!c || small_table_cell(table, 0, c).length))
            continue;
        if (read_cell(cell).kind != CELL_TEXT || find_document(ids, cell) != NO_NAME)
            return false;
        for (size_t below = row + 1; below < table->rows; below++)
            if (strcmp(cell.text, small_table_cell(table, below, c).text) == 0)
                return false;
    }
    return true;
}

static bool has_upper_header(const SmallTable *table, const DocumentIds *ids) {
    SmallTable rest = *table;
    rest.first_row++;
    rest.rows--;
    return spans_columns(table) && could_name_columns(table, 1, ids) &&
           (small_table_seems_headed(&rest) || table->rows == ids->documents->count + 2);
}

// A row of headings may span the columns, above their names. A name that fills both rows, as in a
// merged cell, stands only in the upper.
static void skip_upper_header(SmallTable *table, const DocumentIds *ids, const char *column) {
    if (table->header || table->width < 2 || table->rows < 3)
        return;
    bool is_below = row_has(table, 1, column);
    size_t named = SIZE_MAX;
    for (size_t c = 0; column && c < table->width; c++)
        named = field_is(small_table_cell(table, 0, c), column) ? c : named;
    if (named != SIZE_MAX
            ? small_table_cell(table, 1, named).length || !has_upper_header(table, ids)
            : !is_below && !has_upper_header(table, ids))
        return;
    note("%s: skipping an upper row of the header", table->path);
    for (size_t c = 0; c < smaller(small_table_row_width(table, 1), table->width); c++)
        if (!small_table_cell(table, 1, c).length)
            *small_table_cell_at(table, 1, c) = small_table_cell(table, 0, c);
    table->first_row++;
    table->rows--;
    table->is_certain = true;
}

MetadataTable metadata_read(const char *path, const MetadataOptions *options,
                            const Names *documents, const char *column) {
    static const MetadataOptions NO_OPTIONS;
    options = options ? options : &NO_OPTIONS;
    MetadataTable metadata = {read_rows(path, options->sheet, documents), .options = options};
    SmallTable *table = &metadata.table;
    DocumentIds ids = document_ids_open(documents);
    bool has_named_key = options->key && strcmp(options->key, KEY_ORDER) != 0;
    skip_upper_header(table, &ids, column ? column : has_named_key ? options->key : NULL);
    table->is_certain |= row_has(table, 0, column);
    join_to_documents(&metadata, &ids);
    if (table->delimiter == '\t')
        undo_guards(&metadata);
    document_ids_free(&ids);
    return metadata;
}

void metadata_free(MetadataTable *metadata) {
    small_table_free(&metadata->table);
    free(metadata->documents);
}
