#include "import/table_layout.h"

#include "base/error.h"
#include "import/cell.h"

static const char BIOM_CORNERS[] = "#OTU ID|#OTU_ID|#OTUID|#Feature ID|#FeatureID|#ASV ID|#NAME";
static const char NAME_CORNERS[] = "|id|name|names|index|row|rowname|row.names|rownames|unnamed: "
                                   "0|x|...1|doc|doc_id|docid|document|sample|samples|sampleid|"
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

static bool has_name_corner(const CsvReader *csv) {
    return csv->fields[0].text[0] == '#' || field_is(csv->fields[0], NAME_CORNERS);
}

// Samples may be named by numbers, so a record of numbers can be a header too.
static bool is_header(const CsvReader *csv, const Grid *grid) {
    if (grid->options->header || grid->options->no_header)
        return grid->options->header;
    size_t used = csv_used_fields(csv), texts = 0;
    Names distinct = {0};
    for (size_t c = 1; c < used; c++) {
        texts += read_cell(csv->fields[c]).kind == CELL_TEXT;
        names_add(&distinct, csv->fields[c].text, csv->fields[c].length);
    }
    bool repeats = distinct.count + 1 < used;
    names_free(&distinct);
    if (2 * texts >= used - 1 || has_name_corner(csv) || csv->count + 1 == csv->dialect.columns)
        return true;
    if (repeats)
        return false;
    csv_fail(csv, "the first row is numbers, which could be counts or the columns' names; give "
                  "--header or --no-header");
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

static size_t column_named(const CsvReader *csv, const TableLayout *layout, size_t missing,
                           const char *name) {
    size_t by_name = csv_find_column(csv, name, layout->has_header);
    if (by_name == SIZE_MAX)
        csv_fail(csv, "there is no column '%s'", name);
    return by_name + (by_name == csv_find_column(csv, name, false) ? 0 : missing);
}

TableLayout find_table_layout(const CsvReader *csv, Grid *grid, bool is_mothur) {
    const ImportOptions *options = grid->options;
    if (csv->dialect.columns < 2)
        csv_fail(
            csv,
            "the rows do not fall into columns; give --delimiter, or --from for another format");
    if (is_mothur && !is_mothur_header(csv))
        csv_fail(csv, "a mothur .shared file begins with the columns label, Group and numOtus");
    TableLayout layout = {.has_header = is_header(csv, grid), .id_column = SIZE_MAX};
    size_t missing = layout.has_header && csv->count + 1 == csv->dialect.columns &&
                     csv_used_fields(csv) == csv->count;
    layout.width = layout.has_header ? csv_used_fields(csv) + missing : csv->count;
    layout.kept = memset(allocate(layout.width, sizeof(bool)), true, layout.width);
    if (layout.has_header)
        name_columns(csv, grid, missing, layout.width);
    if (is_mothur) {
        layout.id_column = 1;
        layout.kept[0] = layout.kept[2] = false;
    } else if (options->id_column) {
        if (strcmp(options->id_column, "none") != 0)
            layout.id_column = column_named(csv, &layout, missing, options->id_column);
    } else if (missing || (layout.has_header && has_name_corner(csv))) {
        layout.id_column = 0;
    } else {
        layout.id_is_open = true;
    }
    if (layout.id_column < layout.width)
        layout.kept[layout.id_column] = false;
    else if (layout.id_column != SIZE_MAX)
        csv_fail(csv, "column '%s' is blank", options->id_column);
    for (size_t i = 0; i < options->ignored.count; i++) {
        size_t column = column_named(csv, &layout, missing, options->ignored.items[i]);
        if (column < layout.width)
            layout.kept[column] = false;
    }
    grid->format_says = is_mothur || is_biom_header(csv);
    grid->orientation = grid->format_says && !is_mothur ? DOCUMENTS_IN_COLUMNS : DOCUMENTS_IN_ROWS;
    return layout;
}
