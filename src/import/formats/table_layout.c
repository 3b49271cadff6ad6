#include "import/formats/table_layout.h"

#include "base/error.h"
#include "import/formats/delimited.h"
#include "import/formats/row_shape.h"
#include "table/header.h"

// The first column from `from` on that is headed as names are, if the row below has its first
// text there; otherwise SIZE_MAX.
static size_t find_late_names(const CsvReader *csv, size_t from) {
    size_t c = from;
    while (c < csv->count && !is_id_name(csv->fields[c]))
        c++;
    if (c >= csv->count)
        return SIZE_MAX;
    CsvReader *row = csv_look_ahead(csv);
    bool fits = csv_next(row) && c < row->count && read_cell(row->fields[c]).kind == CELL_TEXT;
    for (size_t before = 0; fits && before < c; before++)
        fits = read_cell(row->fields[before]).kind != CELL_TEXT;
    csv_reader_close(row);
    return fits ? c : SIZE_MAX;
}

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
static size_t measure_width(const CsvReader *csv, TableLayout *layout) {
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

static void choose_id_column(const CsvReader *csv, const char *wanted, TableLayout *layout,
                             size_t missing) {
    if (wanted && strcmp(wanted, "none") != 0) {
        layout->id_column = column_named(csv, layout, missing, wanted);
        if (layout->id_column == SIZE_MAX)
            csv_fail(csv, "there is no column '%s'", wanted);
        if (layout->id_column >= layout->width)
            csv_fail(csv, "column '%s' is blank", wanted);
    }
    if (wanted)
        return;
    Field corner = csv->fields[0];
    layout->has_index_corner = missing || (layout->has_header && is_index_name(corner));
    if (missing || (layout->has_header && (*corner.text == '#' || names_rows(corner))))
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
        names_add(&grid->matched_names, name, strlen(name));
        names_add(&grid->ignored_columns, name, strlen(name));
    }
}

static void leave_out_gene_positions(const CsvReader *csv, Grid *grid, TableLayout *layout) {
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

TableLayout find_table_layout(CsvReader *csv, Grid *grid, bool of_mothur) {
    const ImportOptions *options = grid->options;
    if (csv->dialect.columns < 2)
        csv_fail(
            csv,
            "the rows do not fall into columns; give --delimiter, or --from for another format");
    if (of_mothur && !is_mothur_header(csv))
        csv_fail(csv, "a mothur .shared file begins with the columns label, Group and numOtus");
    TableLayout layout = {.id_column = SIZE_MAX, .id_is_given = of_mothur || options->id_column};
    bool was_marked = !options->no_header && strip_comment_mark(csv);
    layout.has_header =
        was_marked || options->header || (!options->no_header && csv_is_matrix_header(csv));
    if (!layout.has_header && csv->dialect.delimiter == ' ' && options->format == ANY_FORMAT)
        note("%s has lines of equal length, all numbers, so it is taken for a table; if they are "
             "tokens, use tts-count",
             grid->path);
    layout.has_levels = layout.has_header && csv_skip_upper_headers(csv);
    size_t missing = measure_width(csv, &layout);
    layout.kept = memset(allocate(layout.width, sizeof(bool)), true, layout.width);
    if (layout.has_header)
        name_columns(csv, grid, missing, layout.width);
    if (of_mothur) {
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
        leave_out_gene_positions(csv, grid, &layout);
    grid->format_says = of_mothur || is_annotated || is_biom_header(csv);
    grid->orientation = grid->format_says && !of_mothur ? DOCUMENTS_IN_COLUMNS : DOCUMENTS_IN_ROWS;
    return layout;
}

// Under a header of several levels, pandas gives the index's name a row of its own.
bool next_below_header(CsvReader *csv, const TableLayout *layout) {
    return csv_next(csv) && (!layout->has_levels || csv_used_fields(csv) > 1 || csv_next(csv));
}

// With fewer rows than this, distinct numbers in a column are no sign that they are names.
enum { TELLING_ROWS = 8, LEAST_ID = 100 };

void row_names_add(RowNames *names, const TableLayout *layout, const Field *row) {
    if (layout->id_is_given) {
        Field name = row[layout->id_column == SIZE_MAX ? 0 : layout->id_column];
        buffer_add(&names->columns[0], name.text, name.length + 1);
        return;
    }
    for (size_t c = 0; c < smaller(NAME_CANDIDATES, layout->width); c++)
        buffer_add(&names->columns[c], row[c].text, row[c].length + 1);
}

typedef struct {
    size_t distinct;
    bool all_differ, runs_on, is_index; // the last: it runs on by ones from 0 or 1
    double least;
} ColumnProfile;

// The last row may be one of totals, whose name is no part of an index.
static ColumnProfile profile_column(const Buffer *column, size_t rows) {
    Names distinct = {0};
    size_t steps = 0, row = 0;
    double first = NAN, last = NAN, least = INFINITY;
    for (char *name = column->bytes; row < rows; name += strlen(name) + 1, row++) {
        Cell cell = read_cell((Field){name, strlen(name)});
        names_add(&distinct, name, strlen(name));
        bool is_number = cell.kind == CELL_NUMBER;
        steps += is_number ? cell.value == last + 1 : row + 1 == rows && row > 1;
        last = is_number ? cell.value : NAN;
        first = row ? first : last;
        least = fmin(least, last);
    }
    ColumnProfile profile = {distinct.count, distinct.count == rows, steps + 1 == rows,
                             steps + 1 == rows && first <= 1, least};
    names_free(&distinct);
    return profile;
}

typedef struct {
    const RowNames *names;
    const TableLayout *layout;
    const Column *columns;
    Grid *grid;
} IdSearch;

static Field shown_head(const IdSearch *search, size_t c) {
    const Names *heads = &search->grid->columns.names;
    return heads->count ? (Field){(char *)names_text(heads, c), names_length(heads, c)}
                        : (Field){"?", 1};
}

static ColumnProfile profile_at(const IdSearch *search, size_t c) {
    return profile_column(&search->names->columns[c], search->grid->rows.count);
}

// Whether a later column could name the rows: by texts that all differ, or by numbers that do and
// that its head calls ids.
static bool could_name(const IdSearch *search, size_t c) {
    Field head = shown_head(search, c);
    if (c + 1 >= search->layout->width || !search->layout->kept[c] ||
        is_taken_by_name(search->grid, head.text))
        return false;
    bool is_text = is_text_column(&search->columns[c]);
    if (!is_text && !names_rows(head))
        return false;
    ColumnProfile profile = profile_at(search, c);
    bool says_id = head.length > 1 && field_is((Field){head.text + head.length - 2, 2}, "id");
    return profile.all_differ &&
           (is_text || (says_id && (profile.least >= LEAST_ID || profile.runs_on)) ||
            (profile.least >= LEAST_ID && profile.runs_on && search->grid->rows.count > 2));
}

// A first column of text names the rows. One of numbers does if they run on by ones; if they are
// merely all different, the user must say.
static bool first_column_names_rows(const IdSearch *search) {
    Grid *grid = search->grid;
    if (search->columns[0].texts)
        return true;
    ColumnProfile profile = profile_at(search, 0);
    if (!profile.all_differ || is_taken(grid, shown_head(search, 0).text))
        return false;
    if (grid->rows.count >= TELLING_ROWS && profile.runs_on) {
        note("naming the rows by the first column, whose numbers run on by ones; --id-column none "
             "takes it as counts");
        return true;
    }
    if (grid->rows.count >= TELLING_ROWS)
        fail("%s: the first column's numbers are all different, so they could be counts or the "
             "rows' names; give --id-column 1 or --id-column none",
             grid->path);
    warning(
        "%s: taking the first column%s%.60s as counts; if it names the rows, give --id-column 1",
        grid->path, grid->columns.names.count ? ", " : "",
        grid->columns.names.count ? shown_head(search, 0).text : "");
    return false;
}

// The names may stand behind an index that pandas or R added, behind the outer level of an index
// of two, or behind a few numbers that are no counts. Returns 0 if they do not.
static size_t later_names(const IdSearch *search) {
    const TableLayout *layout = search->layout;
    if (!could_name(search, 1) && !could_name(search, 2))
        return 0;
    size_t c = could_name(search, 1) ? 1 : 2;
    ColumnProfile first = profile_at(search, 0);
    bool is_text = is_text_column(&search->columns[c]);
    if (layout->has_index_corner && !isinf(first.least) &&
        (first.is_index || names_rows(shown_head(search, c))))
        return c == 1 || is_index_name(shown_head(search, 1)) || profile_at(search, 1).is_index ? c
                                                                                                : 0;
    bool are_counts = layout->id_is_open && !search->columns[0].texts && !first.all_differ;
    if (are_counts)
        return is_text && layout->width > 2 * c + 1 ? c : 0;
    return is_text && 3 * first.distinct <= 2 * search->grid->rows.count ? c : 0;
}

void row_names_finish(RowNames *names, TableLayout *layout, const Column *columns, Grid *grid) {
    IdSearch search = {names, layout, columns, grid};
    size_t later = layout->id_is_given ? 0 : later_names(&search);
    if (later) {
        (is_text_column(&columns[later]) ? note : warning)(
            "naming the rows by column %zu, '%.60s'; --id-column names another", later + 1,
            shown_head(&search, later).text);
        layout->id_column = later;
    } else if (layout->id_is_open && layout->kept[0] && first_column_names_rows(&search)) {
        layout->id_column = 0;
    }
    if (layout->id_column != SIZE_MAX) {
        layout->kept[layout->id_column] = false;
        DistinctNames distinct = {.names = &grid->rows.names};
        const Buffer *column = &names->columns[later];
        for (char *name = column->bytes; name < column->bytes + column->size;
             name += strlen(name) + 1)
            add_distinct(&distinct, (Field){name, strlen(name)});
        distinct_names_finish(&distinct, grid->path);
    }
    for (size_t c = 0; c < NAME_CANDIDATES; c++)
        buffer_free(&names->columns[c]);
}
