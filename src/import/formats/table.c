// A wide table of counts, with a row or a column for each document: CSV, TSV, the TSV that BIOM and
// QIIME write, and mothur's .shared.
#include <math.h>

#include "base/error.h"
#include "base/number.h"
#include "import/formats/delimited.h"
#include "import/formats/row_shape.h"
#include "import/formats/source.h"
#include "import/formats/table_layout.h"
#include "table/header.h"

enum { NEAR_END = 48, MOST_ANNOTATION_ROWS = 256 };

// Which columns are counts is known only at the end, so this keeps the text of all that may not
// be: those near either end, and any other from its first text on.
typedef struct {
    size_t width; // 0 if no one will ask for the rows' annotations
    size_t rows_kept;
} TableAnnotations;

static TableAnnotations table_annotations_open(Grid *grid, const TableLayout *layout) {
    const ImportOptions *options = grid->options;
    int lies = options->orientation == AS_FORMAT_HAS_IT ? grid->orientation : options->orientation;
    if (!(lies == DOCUMENTS_IN_ROWS && options->wants_annotations) && !options->rank)
        return (TableAnnotations){0};
    for (size_t c = 0; c < layout->width; c++) {
        char number[NUMBER_ROOM];
        number[format_count(number, c + 1)] = '\0';
        annotations_add_column(&grid->rows.annotations,
                               layout->has_header ? names_text(&grid->columns.names, c) : number);
    }
    return (TableAnnotations){.width = layout->width};
}

// For the grid's last row.
static void annotate_row(const TableAnnotations *annotations, Grid *grid, const TableLayout *layout,
                         const Column *columns, const Field *row) {
    for (size_t c = 0, width = annotations->width; c < width; c++)
        if (c < NEAR_END || c + NEAR_END >= width || columns[c].texts || !layout->kept[c])
            annotations_put(&grid->rows.annotations, c, grid->rows.count - 1, row[c]);
}

// For a row that is left out.
static void annotate_columns(TableAnnotations *annotations, Grid *grid, size_t width, Field name,
                             const Field *row) {
    if (annotations->rows_kept++ >= MOST_ANNOTATION_ROWS)
        return;
    size_t column = annotations_add_column(&grid->columns.annotations, name.text);
    for (size_t c = 0; c < width; c++)
        annotations_put(&grid->columns.annotations, column, c, row[c]);
}

// Once the rows have their names, and before any column is left out.
static void drop_name_annotations(Grid *grid, const TableLayout *layout) {
    if (layout->id_column < grid->rows.annotations.count)
        annotations_drop(&grid->rows.annotations, layout->id_column);
    if (layout->has_index_corner && grid->rows.annotations.count)
        annotations_drop(&grid->rows.annotations, 0);
}

// Which of a table's columns hold numbers, once all its rows are read.

enum { NAMES_LISTED = 8 };

static const char *head_of(const Grid *grid, size_t c) {
    return grid->columns.names.count ? names_text(&grid->columns.names, c) : "";
}

// The text columns also cut the rest into blocks, which the checks go by.
static void drop_text_columns(Grid *grid, TableLayout *layout, const Column *columns,
                              uint32_t *blocks) {
    uint32_t dropped = 0;
    size_t first = 0;
    for (size_t c = 0; c < layout->width; c++) {
        if (layout->kept[c] && is_text_column(&columns[c]) &&
            !is_taken_by_name(grid, head_of(grid, c))) {
            layout->kept[c] = false;
            first = dropped++ ? first : c;
        }
        blocks[c] = dropped + (layout->id_column < c && !layout->id_is_given);
    }
    if (dropped)
        note("left out %u column%s of text, from column %zu%s%.60s", dropped, plural(dropped),
             first + 1, *head_of(grid, first) ? ", " : "", head_of(grid, first));
}

// A column that is all NA or all blank is no document. If it is taken, it is an empty one.
static void drop_void_columns(Grid *grid, TableLayout *layout, Column *columns) {
    Buffer list = {0};
    size_t dropped = 0, missing = 0;
    for (size_t c = 0; c < layout->width; c++) {
        if (!layout->kept[c] || columns[c].numbers || columns[c].texts)
            continue;
        if (is_taken(grid, head_of(grid, c))) {
            free(columns[c].fault.text);
            columns[c].fault.text = NULL;
            continue;
        }
        layout->kept[c] = false;
        missing += columns[c].fault.text != NULL;
        if (dropped++ < NAMES_LISTED)
            buffer_format(&list, "%scolumn %zu%s%.60s", dropped > 1 ? "; " : "", c + 1,
                          *head_of(grid, c) ? ", " : "", head_of(grid, c));
    }
    if (dropped)
        (missing ? warning : note)("%s: left out %zu column%s with no value at all (%s%s); --take "
                                   "NAME keeps one, as zeros",
                                   grid->path, dropped, plural(dropped), buffer_text(&list),
                                   dropped > NAMES_LISTED ? ", ..." : "");
    buffer_free(&list);
}

// Leaves the grid with those columns alone, and stops at a cell in them that is no count.
static void settle_columns(Grid *grid, TableLayout *layout, Column *columns, char delimiter) {
    uint32_t *blocks = allocate(layout->width, sizeof *blocks);
    drop_text_columns(grid, layout, columns, blocks);
    drop_void_columns(grid, layout, columns);
    if (!memchr(layout->kept, true, layout->width))
        fail("%s has no column of numbers; if it is text, use tts-count --column", grid->path);
    for (size_t c = 0, kept = 0; c < layout->width; c++)
        if (layout->kept[c])
            blocks[kept++] = blocks[c];
    grid->column_blocks = blocks;
    grid->columns.count = layout->width;
    settle_numbers(grid, columns, layout->width, layout->kept, &grid->columns.names, delimiter);
    grid_keep(grid, NULL, layout->kept);
}

typedef struct {
    CsvReader *csv;
    Grid *grid;
    TableLayout layout;
    Column *columns;
    RowNames row_names;
    TableAnnotations annotations;
    size_t line_capacity, padded_width;
    bool has_told_of_notes;
    char *label; // of the mothur rows being kept
    size_t other_labels;
    size_t wordy_rows, first_wordy_line; // the rows with no number, which are skipped
    char *first_wordy_name;
} Table;

static bool has_wanted_label(Table *table) {
    const char *label = table->csv->fields[0].text, *given = table->grid->options->label;
    if (!table->label)
        table->label = copy_text(given ? given : label);
    table->other_labels += strcmp(label, table->label) != 0;
    return strcmp(label, table->label) == 0;
}

// A row of units, say.
static bool has_no_name_or_number(const CsvReader *csv) {
    if (trimmed(csv->fields[0]).length)
        return false;
    for (size_t c = 1; c < csv->count; c++)
        if (strpbrk(csv->fields[c].text, "0123456789"))
            return false;
    return true;
}

static bool is_remark(const CsvReader *csv, size_t width) {
    const char *first = csv->fields[0].text;
    if (strcmp(first, "#q2:types") == 0)
        return true;
    bool is_note = csv->count == 1 ? width > 1 && (*first == '#' || strchr(first, ' '))
                                   : has_no_name_or_number(csv);
    if (is_note)
        warning("%s:%zu: skipping a line that is not a row of counts: %.60s",
                lines_name(csv->lines), csv->line, *first ? first : "it has no name and no number");
    return is_note;
}

// A row of metadata, a header that comes again, or a sample that is all NA.
static bool has_only_words(const Table *table) {
    size_t words = 0;
    for (size_t c = table->layout.width; c-- > 0;) {
        if (!table->layout.kept[c])
            continue;
        CellKind kind = read_cell(table->csv->fields[c]).kind;
        if (kind == CELL_NUMBER || kind == CELL_BLANK)
            return false;
        words += c > 0;
    }
    return words > 1;
}

static void add_row(Table *table, bool with_cells) {
    const CsvReader *csv = table->csv;
    const TableLayout *layout = &table->layout;
    Grid *grid = table->grid;
    if (grid->rows.count == MOST_NAMES)
        csv_fail(csv, "more rows than the limit of %u", MOST_NAMES);
    row_names_add(&table->row_names, layout, csv->fields);
    RESERVE(grid->row_lines, table->line_capacity, grid->rows.count + 1);
    grid->row_lines[grid->rows.count] = csv->line;
    uint32_t row = (uint32_t)grid->rows.count++;
    const Field *fields = csv->fields;
    const bool *kept = layout->kept;
    Column *columns = table->columns;
    for (size_t c = 0, width = with_cells ? layout->width : 0; c < width; c++)
        if (kept[c])
            grid_add(grid, row, (uint32_t)c, take_cell(&columns[c], grid, fields[c], csv->line));
    annotate_row(&table->annotations, grid, layout, columns, fields);
}

static void read_row(Table *table) {
    const CsvReader *csv = table->csv;
    const TableLayout *layout = &table->layout;
    if (!has_width(csv, layout->width, table->padded_width, &table->has_told_of_notes))
        csv_fail(csv,
                 "the row has %zu field%s, where the table has %zu; is the file cut short, or is "
                 "--delimiter or --quote needed?",
                 csv->count, plural(csv->count), layout->width);
    Field name = csv->fields[layout->id_column == SIZE_MAX ? 0 : layout->id_column];
    bool has_name = layout->id_column != SIZE_MAX || read_cell(name).kind == CELL_TEXT;
    bool is_unwanted = has_name && is_ignored(table->grid, name.text);
    bool is_wordy = !is_unwanted && has_only_words(table);
    if (!is_unwanted && (!is_wordy || is_taken_by_name(table->grid, name.text))) {
        add_row(table, !is_wordy);
        return;
    }
    annotate_columns(&table->annotations, table->grid, layout->width, name, csv->fields);
    if (is_wordy && !table->wordy_rows++) {
        table->first_wordy_line = csv->line;
        table->first_wordy_name = copy_text(name.text);
    }
}

static void account_for_rows(const Table *table) {
    const Grid *grid = table->grid;
    if (!grid->rows.count && table->wordy_rows)
        fail("%s has no column of numbers; if it is text, use tts-count --column", grid->path);
    if (!grid->rows.count)
        fail("%s has no rows%s", grid->path,
             table->other_labels ? " with that --label" : " under its header");
    if (table->other_labels)
        note("kept the %zu rows labelled %.40s and left out %zu; --label picks another",
             grid->rows.count, table->label, table->other_labels);
    if (table->wordy_rows)
        warning("%s:%zu: left out %zu row%s of text or missing values alone, from '%.60s' on; "
                "--take NAME keeps one, as zeros",
                grid->path, table->first_wordy_line, table->wordy_rows, plural(table->wordy_rows),
                table->first_wordy_name);
}

static void read_rows(Lines *lines, Grid *grid, bool of_mothur) {
    Table table = {open_delimited(lines, grid->options), .grid = grid};
    grid->is_table = true;
    if (!csv_skip_titles(table.csv))
        fail("%s has no table in it", grid->path);
    table.layout = find_table_layout(table.csv, grid, of_mothur);
    table.padded_width = table.csv->count;
    table.annotations = table_annotations_open(grid, &table.layout);
    table.columns = allocate(table.layout.width, sizeof *table.columns);
    for (bool more = !table.layout.has_header || next_below_header(table.csv, &table.layout); more;
         more = csv_next(table.csv))
        if (!is_remark(table.csv, table.layout.width) && (!of_mothur || has_wanted_label(&table)))
            read_row(&table);
    account_for_rows(&table);
    row_names_finish(&table.row_names, &table.layout, table.columns, grid);
    drop_name_annotations(grid, &table.layout);
    settle_columns(grid, &table.layout, table.columns, table.csv->dialect.delimiter);
    if (table.csv->dialect.delimiter == '\t')
        undo_own_escapes(grid, false);
    columns_free(table.columns, table.layout.width);
    free(table.layout.kept);
    free(table.label);
    free(table.first_wordy_name);
    csv_reader_close(table.csv);
}

bool is_table(Source *source) {
    return row_shape(source) == SHAPE_WIDE;
}

void read_table(Source *source, Grid *grid) {
    read_rows(take_lines(source), grid, false);
}

bool is_mothur(Source *source) {
    return row_shape(source) == SHAPE_MOTHUR;
}

void read_mothur(Source *source, Grid *grid) {
    read_rows(take_lines(source), grid, true);
}
