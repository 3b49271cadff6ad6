#include "base/error.h"
#include "import/own_escapes.h"
#include "import/row_names.h"
#include "import/table_columns.h"
#include "import/table_facts.h"

typedef struct {
    CsvReader *csv;
    Grid *grid;
    TableLayout layout;
    Column *columns;
    RowNames row_names;
    TableFacts facts;
    size_t line_capacity;
    char *label; // of the mothur rows being kept
    size_t other_labels;
    size_t wordy_rows, first_wordy_line; // the rows with no number, which are skipped
    char *first_wordy_name;
} Table;

static bool has_wanted_label(Table *table) {
    const char *label = table->csv->fields[0].text, *asked = table->grid->options->label;
    if (!table->label)
        table->label = copy_text(asked ? asked : label);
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
    keep_row_facts(&table->facts, grid, layout, columns, fields);
}

static void read_row(Table *table) {
    const CsvReader *csv = table->csv;
    const TableLayout *layout = &table->layout;
    if (csv->count < layout->width || csv_used_fields(csv) > layout->width)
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
    keep_column_facts(&table->facts, table->grid, layout->width, name, csv->fields);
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

void read_table(Lines *lines, Grid *grid, bool is_mothur) {
    Table table = {open_delimited(lines, grid->options), .grid = grid};
    grid->is_table = true;
    if (!csv_skip_preamble(table.csv))
        fail("%s has no table in it", grid->path);
    table.layout = find_table_layout(table.csv, grid, is_mothur);
    table.facts = table_facts_open(grid, &table.layout);
    table.columns = allocate(table.layout.width, sizeof *table.columns);
    for (bool more = !table.layout.has_header || next_below_header(table.csv, &table.layout); more;
         more = csv_next(table.csv))
        if (!is_remark(table.csv, table.layout.width) && (!is_mothur || has_wanted_label(&table)))
            read_row(&table);
    account_for_rows(&table);
    row_names_finish(&table.row_names, &table.layout, table.columns, grid);
    drop_name_facts(grid, &table.layout);
    settle_columns(grid, &table.layout, table.columns, table.csv->dialect.delimiter);
    if (table.csv->dialect.delimiter == '\t')
        undo_own_escapes(grid, false);
    columns_free(table.columns, table.layout.width);
    free(table.layout.kept);
    free(table.label);
    free(table.first_wordy_name);
    csv_reader_close(table.csv);
}
