#include <math.h>

#include "base/error.h"
#include "import/columns.h"
#include "import/table_layout.h"

// With fewer rows than this, distinct numbers in a column are no sign that they are names.
enum { TELLING_ROWS = 8 };
static const char TOTALS[] = "total|totals|sum|grand total|row total|column total|all";

typedef struct {
    CsvReader *csv;
    Grid *grid;
    TableLayout layout;
    Column *columns;
    Buffer row_names; // terminated, as spelled
    char *label;      // of the mothur rows being kept
    size_t other_labels;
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

static void read_row(Table *table) {
    const CsvReader *csv = table->csv;
    const TableLayout *layout = &table->layout;
    Grid *grid = table->grid;
    if (csv->count < layout->width || csv_used_fields(csv) > layout->width)
        csv_fail(csv,
                 "the row has %zu field%s, where the table has %zu; is the file cut short, or is "
                 "--delimiter or --quote needed?",
                 csv->count, plural(csv->count), layout->width);
    if (grid->rows.count == MOST_NAMES)
        csv_fail(csv, "more rows than the limit of %u", MOST_NAMES);
    Field name = csv->fields[layout->id_column == SIZE_MAX ? 0 : layout->id_column];
    buffer_add(&table->row_names, name.text, name.length + 1);
    for (uint32_t c = 0; c < layout->width; c++)
        if (layout->kept[c])
            grid_add(grid, (uint32_t)grid->rows.count, c,
                     take_cell(&table->columns[c], grid, csv->fields[c], csv->line));
    grid->rows.count++;
}

// A first column of text names the rows. One of numbers does if they run on by ones; if they are
// merely all different, the user must say.
static bool first_column_names_rows(const Table *table) {
    size_t rows = table->grid->rows.count, steps = 0;
    if (table->columns[0].texts)
        return true;
    Names distinct = {0};
    double last = NAN;
    for (char *name = table->row_names.bytes; name < table->row_names.bytes + table->row_names.size;
         name += strlen(name) + 1) {
        double value = read_cell((Field){name, strlen(name)}).value;
        names_add(&distinct, name, strlen(name));
        steps += value == last + 1;
        last = value;
    }
    bool all_differ = distinct.count == rows;
    names_free(&distinct);
    if (!all_differ)
        return false;
    if (rows >= TELLING_ROWS && steps + 1 == rows)
        return true;
    if (rows >= TELLING_ROWS)
        fail("%s: the first column's numbers are all different, so they could be counts or the "
             "rows' names; give --id-column 1 or --id-column none",
             table->grid->path);
    warning("%s: taking the first column as counts; if it names the rows, give --id-column 1",
            table->grid->path);
    return false;
}

static void name_rows(Table *table) {
    DistinctNames distinct = {.names = &table->grid->rows.names};
    for (char *name = table->row_names.bytes; name < table->row_names.bytes + table->row_names.size;
         name += strlen(name) + 1)
        add_distinct(&distinct, (Field){name, strlen(name)});
    distinct_names_finish(&distinct, table->grid->path);
}

static void drop_text_columns(Table *table) {
    size_t dropped = 0, first = 0;
    for (size_t c = table->layout.width; c-- > 0;)
        if (table->layout.kept[c] && table->columns[c].texts > table->columns[c].numbers) {
            table->layout.kept[c] = false;
            dropped++;
            first = c;
        }
    const Names *names = &table->grid->columns.names;
    if (dropped)
        note("left out %zu column%s of text, from column %zu%s%.60s", dropped, plural(dropped),
             first + 1, names->count ? ", " : "", names->count ? names_text(names, first) : "");
}

// A row or a column that is called a total, and is the sum of the rest, is not data.
static void drop_total(Grid *grid, bool of_rows) {
    const Axis *axis = of_rows ? &grid->rows : &grid->columns;
    for (size_t i = 0; grid->cell_count && i < axis->names.count; i++) {
        if (!field_is((Field){(char *)names_text(&axis->names, i), names_length(&axis->names, i)},
                      TOTALS))
            continue;
        bool is_taken = false;
        for (size_t t = 0; t < grid->options->taken.count; t++)
            is_taken |= strcmp(grid->options->taken.items[t], names_text(&axis->names, i)) == 0;
        if (is_taken)
            continue;
        double own = 0, rest = 0;
        for (const MatrixCell *cell = grid->cells; cell < grid->cells + grid->cell_count; cell++)
            *((of_rows ? cell->document : cell->word) == i ? &own : &rest) += cell->value;
        if (axis->count < 3 || fabs(own - rest) > 1e-6 * own)
            continue;
        note("left out the %s '%s', which is the sum of the others", of_rows ? "row" : "column",
             names_text(&axis->names, i));
        bool *kept = memset(allocate(axis->count, sizeof(bool)), true, axis->count);
        kept[i] = false;
        grid_keep(grid, of_rows ? kept : NULL, of_rows ? NULL : kept);
        free(kept);
        return;
    }
}

static void settle(Table *table) {
    Grid *grid = table->grid;
    TableLayout *layout = &table->layout;
    if (layout->id_is_open && layout->kept[0] && first_column_names_rows(table)) {
        layout->id_column = 0;
        layout->kept[0] = false;
    }
    if (layout->id_column != SIZE_MAX)
        name_rows(table);
    drop_text_columns(table);
    if (!memchr(layout->kept, true, layout->width))
        fail("%s has no column of numbers; if it is text, use tts-count --column", grid->path);
    Names names = {0};
    for (size_t c = 0; c < grid->columns.names.count; c++)
        names_add_from(&names, &grid->columns.names, c);
    grid->columns.count = layout->width;
    grid_keep(grid, NULL, layout->kept);
    settle_numbers(grid, table->columns, layout->width, layout->kept, &names,
                   table->csv->dialect.delimiter);
    names_free(&names);
    drop_total(grid, true);
    drop_total(grid, false);
}

void read_table(Lines *lines, Grid *grid, bool is_mothur) {
    Table table = {open_delimited(lines, grid->options), .grid = grid};
    if (!csv_skip_preamble(table.csv))
        fail("%s has no table in it", grid->path);
    table.layout = find_table_layout(table.csv, grid, is_mothur);
    table.columns = allocate(table.layout.width, sizeof *table.columns);
    for (bool more = !table.layout.has_header || csv_next(table.csv); more;
         more = csv_next(table.csv))
        if (!is_remark(table.csv, table.layout.width) && (!is_mothur || has_wanted_label(&table)))
            read_row(&table);
    if (!grid->rows.count)
        fail("%s has no rows%s", grid->path,
             table.other_labels ? " with that --label" : " under its header");
    if (table.other_labels)
        note("kept the %zu rows labelled %.40s and left out %zu; --label picks another",
             grid->rows.count, table.label, table.other_labels);
    settle(&table);
    columns_free(table.columns, table.layout.width);
    buffer_free(&table.row_names);
    free(table.layout.kept);
    free(table.label);
    csv_reader_close(table.csv);
}
