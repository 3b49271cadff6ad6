#include "import/table_layout.h"

#include "base/error.h"

static void name_columns(const CsvReader *csv, Grid *grid, size_t missing, size_t width) {
    DistinctNames distinct = {.names = &grid->columns.names};
    char corner[] = "(row names)";
    for (size_t c = 0; c < width; c++) {
        bool is_corner = c < missing || (c == 0 && !trimmed(csv->fields[0]).length);
        add_distinct(&distinct,
                     is_corner ? (Field){corner, strlen(corner)} : csv->fields[c - missing]);
    }
    distinct_names_finish(&distinct, grid->path);
}

// SIZE_MAX if there is none such.
static size_t column_named(const CsvReader *csv, const TableLayout *layout, size_t missing,
                           const char *name) {
    size_t by_name = csv_find_column(csv, name, layout->has_header);
    if (by_name == SIZE_MAX)
        return SIZE_MAX;
    return by_name + (by_name == csv_find_column(csv, name, false) ? 0 : missing);
}

// NumPy writes "# " before its header, whose first name is a column's like any other.
static bool strip_comment_mark(CsvReader *csv) {
    Field *first = csv->fields;
    if (strcmp(first->text, "#") == 0 && csv->count == csv->dialect.columns + 1) {
        memmove(first, first + 1, --csv->count * sizeof *first);
        return true;
    }
    if (strncmp(first->text, "# ", 2) != 0 || first->length == 2)
        return false;
    *first = (Field){first->text + 2, first->length - 2};
    return true;
}

// A header that is one field short is R's, which leaves out the corner, unless each row ends with
// a delimiter that the header lacks. Returns how many fields are missing.
static size_t measure(const CsvReader *csv, TableLayout *layout) {
    const Dialect *dialect = &csv->dialect;
    size_t used = csv_used_fields(csv);
    bool is_short = layout->has_header && csv->count + 1 == dialect->columns;
    size_t missing = is_short && used + dialect->last_is_empty == csv->count;
    bool last_is_nameless =
        csv->count == dialect->columns && used + 1 == csv->count && !dialect->last_is_empty;
    if (is_short && !missing)
        note("%s: taking the last delimiter of each row for its end", lines_name(csv->lines));
    layout->width = layout->has_header ? used + missing + last_is_nameless : csv->count;
    return missing;
}

static void choose_id_column(const CsvReader *csv, const char *asked, TableLayout *layout,
                             size_t missing) {
    if (asked && strcmp(asked, "none") != 0) {
        layout->id_column = column_named(csv, layout, missing, asked);
        if (layout->id_column == SIZE_MAX)
            csv_fail(csv, "there is no column '%s'", asked);
        if (layout->id_column >= layout->width)
            csv_fail(csv, "column '%s' is blank", asked);
    }
    if (asked)
        return;
    Field corner = csv->fields[0];
    layout->has_index_corner = missing || (layout->has_header && is_index_corner(corner));
    if (missing || (layout->has_header && (*corner.text == '#' || is_name_corner(corner))))
        layout->id_column = 0;
    else if (layout->has_header)
        layout->id_column = find_late_names(csv, NAME_CANDIDATES);
    layout->id_is_open = layout->id_column == SIZE_MAX;
    layout->id_is_given = layout->id_column && !layout->id_is_open;
}

// A name that is no column's may yet be a row's.
static void ignore_columns(const CsvReader *csv, Grid *grid, TableLayout *layout, size_t missing) {
    const TextList *ignored = &grid->options->ignored;
    for (size_t i = 0; i < ignored->count; i++) {
        const char *name = ignored->items[i];
        size_t column = column_named(csv, layout, missing, name);
        if (column < layout->width)
            layout->kept[column] = false;
        if (column == SIZE_MAX)
            continue;
        names_add(&grid->met, name, strlen(name));
        names_add(&grid->ignored_columns, name, strlen(name));
    }
}

static void leave_out_annotation(const CsvReader *csv, Grid *grid, TableLayout *layout) {
    enum { ANNOTATION_COLUMNS = 5 };
    Buffer list = {0};
    for (size_t c = 1; c <= ANNOTATION_COLUMNS; c++)
        if (layout->kept[c] && !is_taken_by_name(grid, csv->fields[c].text)) {
            layout->kept[c] = false;
            buffer_format(&list, "%s%s", list.size ? ", " : "", csv->fields[c].text);
        }
    if (list.size)
        note("left out featureCounts' columns %s; --take NAME keeps one", buffer_text(&list));
    buffer_free(&list);
}

TableLayout find_table_layout(CsvReader *csv, Grid *grid, bool is_mothur) {
    const ImportOptions *options = grid->options;
    if (csv->dialect.columns < 2)
        csv_fail(
            csv,
            "the rows do not fall into columns; give --delimiter, or --from for another format");
    if (is_mothur && !is_mothur_header(csv))
        csv_fail(csv, "a mothur .shared file begins with the columns label, Group and numOtus");
    TableLayout layout = {.id_column = SIZE_MAX, .id_is_given = is_mothur || options->id_column};
    bool was_marked = !options->no_header && strip_comment_mark(csv);
    layout.has_header = was_marked || is_header(csv, options);
    if (!layout.has_header && csv->dialect.delimiter == ' ' && options->format == FROM_UNKNOWN)
        note("%s has lines of equal length, all numbers, so it is taken for a table; if they are "
             "tokens, use tts-count",
             grid->path);
    layout.has_levels = layout.has_header && skip_upper_headers(csv);
    size_t missing = measure(csv, &layout);
    layout.kept = memset(allocate(layout.width, sizeof(bool)), true, layout.width);
    if (layout.has_header)
        name_columns(csv, grid, missing, layout.width);
    if (is_mothur) {
        layout.id_column = 1;
        layout.kept[0] = layout.kept[2] = false;
    } else {
        choose_id_column(csv, options->id_column, &layout, missing);
    }
    if (layout.id_column < layout.width)
        layout.kept[layout.id_column] = false;
    ignore_columns(csv, grid, &layout, missing);
    bool is_annotated = !missing && is_featurecounts_header(csv);
    if (is_annotated)
        leave_out_annotation(csv, grid, &layout);
    grid->format_says = is_mothur || is_annotated || is_biom_header(csv);
    grid->orientation = grid->format_says && !is_mothur ? DOCUMENTS_IN_COLUMNS : DOCUMENTS_IN_ROWS;
    return layout;
}

// Under a header of several levels, pandas gives the index's name a row of its own.
bool next_below_header(CsvReader *csv, const TableLayout *layout) {
    return csv_next(csv) && (!layout->has_levels || csv_used_fields(csv) > 1 || csv_next(csv));
}
