#include "import/table_head.h"

#include "import/cell.h"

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

size_t find_late_names(const CsvReader *csv, size_t from) {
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

bool skip_upper_headers(CsvReader *csv) {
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
