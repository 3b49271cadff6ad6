#include "import/formats/table_layout.h"

#include "base/error.h"
#include "import/formats/numeric_columns.h"

static const char BIOM_CORNERS[] = "#OTU ID|#OTU_ID|#OTUID|#Feature ID|#FeatureID|#ASV ID|#NAME";
static const char INDEX_CORNERS[] =
    "|(row names)|index|level_0|row|rowname|row.names|rownames|unnamed: 0|x|...1";
static const char NAME_CORNERS[] =
    "id|name|names|doc|doc_id|docid|document|sample|samples|sampleid|"
    "sample_id|sample.id|sample-id|sample id|sample_name|"
    "subject|subject_id|patient|cell|barcode|word|term|gene|gene_id|"
    "geneid|feature|feature_id|otu|otu id|otu_id|asv|taxon|taxid";

bool is_mothur_header(const CsvReader *csv) {
    return csv->count > 3 && field_is(csv->fields[0], "label") &&
           field_is(csv->fields[1], "Group") &&
           field_is(csv->fields[2], "numOtus|numASVs|numRareOtus|numPhylos");
}

bool is_biom_header(const CsvReader *csv) {
    return field_is(csv->fields[0], BIOM_CORNERS);
}

bool is_featurecounts_header(const CsvReader *csv) {
    static const char *const heads[] = {"Chr", "Start", "End", "Strand", "Length"};
    bool matches = csv->count > COUNT_OF(heads) + 1;
    for (size_t c = 0; matches && c < COUNT_OF(heads); c++)
        matches = field_is(csv->fields[c + 1], heads[c]);
    return matches;
}

bool is_index_corner(Field head) {
    return field_is(head, INDEX_CORNERS);
}

bool is_name_corner(Field head) {
    return field_is(head, NAME_CORNERS) || is_index_corner(head);
}

// Whether the row below is named in the same series, as ENSG0002 follows ENSG0001.
static bool starts_a_series(const CsvReader *csv) {
    const char *name = csv->fields[0].text;
    size_t letters = strcspn(name, "0123456789");
    if (!letters || !name[letters])
        return false;
    CsvReader *ahead = csv_look_ahead(csv);
    bool follows = csv_next(ahead) && strncmp(ahead->fields[0].text, name, letters) == 0 &&
                   strcspn(ahead->fields[0].text, "0123456789") == letters;
    csv_reader_close(ahead);
    return follows;
}

// Samples may be named by numbers, so a record of numbers can be a header too. Where it has no
// names to give, pandas numbers the columns from 0.
bool is_header(const CsvReader *csv, const ImportOptions *options) {
    enum { TELLING_STEPS = 5 };
    if (options->header || options->no_header)
        return options->header;
    if (csv->fields[0].text[0] == '#' || is_name_corner(csv->fields[0]) ||
        (csv->count + 1 == csv->dialect.columns))
        return true;
    size_t used = csv_used_fields(csv), texts = 0, steps = 0;
    for (size_t c = 0; c < used && 2 * texts < used; c++) {
        Cell cell = read_cell(csv->fields[c]);
        texts += c && cell.kind == CELL_TEXT;
        steps += cell.kind == CELL_NUMBER && cell.value == (double)c;
    }
    if (2 * texts >= used - 1 || (steps == used && used >= TELLING_STEPS))
        return true;
    Names distinct = {0};
    for (size_t c = 1; c < used; c++)
        names_add(&distinct, csv->fields[c].text, csv->fields[c].length);
    bool repeats = distinct.count + 1 < used;
    names_free(&distinct);
    // Nobody names a column 1.000000000000000000e+00, which is how NumPy writes a count.
    if (repeats || starts_a_series(csv) || (!texts && strstr(csv->fields[0].text, "e+0")))
        return false;
    csv_fail(csv, "the table's first row is numbers, which could be counts or the columns' names; "
                  "give --header or --no-header");
}

// The first column from `from` on that is headed as names are, if the row below has its first
// text there; otherwise SIZE_MAX.
static size_t find_late_names(const CsvReader *csv, size_t from) {
    size_t c = from;
    while (c < csv->count && !field_is(csv->fields[c], NAME_CORNERS))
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

// An upper row repeats a name, or leaves it blank, over the columns that it spans.
static bool spans_columns(const CsvReader *csv) {
    for (size_t c = 2; c + csv->dialect.last_is_empty < csv->count; c++)
        if (!csv->fields[c].length || strcmp(csv->fields[c].text, csv->fields[c - 1].text) == 0)
            return true;
    return false;
}

// Moves from the upper rows of a header, as pivot tables have them, to the row that names each
// column. Returns whether there were any.
static bool skip_upper_headers(CsvReader *csv) {
    bool skipped = false;
    for (bool is_upper = true; is_upper && spans_columns(csv); skipped |= is_upper) {
        CsvReader *below = csv_look_ahead(csv);
        is_upper = csv_next(below) && below->count == csv->count && !spans_columns(below);
        bool is_caption = is_upper && csv_used_fields(csv) == 2 && csv_used_fields(below) > 3;
        for (size_t c = 1; is_upper && !is_caption && c < csv_used_fields(below); c++)
            is_upper = read_cell(below->fields[c]).kind == CELL_TEXT;
        csv_reader_close(below);
        if (is_upper)
            note("%s:%zu: skipping an upper row of the header", lines_name(csv->lines), csv->line);
        is_upper = is_upper && csv_next(csv);
    }
    return skipped;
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
