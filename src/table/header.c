#include "table/header.h"

#include "base/number.h"
#include "table/values.h"
#include "table/xlsx.h"

// A user's list has no header to end the comments, so there "#metoo" is a word already, and
// "#SampleID" is the header. A blank line there may stand for a missing name.
static void read_comments(TableText *text, bool is_users) {
    for (size_t size, length;;) {
        const char *next = lines_peek(text->lines, &size), *mark = next + (*next == '"');
        bool is_blank = size && next[strspn(next, " \t,;")] == '\n';
        if (is_blank ? is_users && !text->comments.count
                     : *mark != '#' || (mark[1] != ' ' && (is_users || mark > next)))
            return;
        char *line = lines_next(text->lines, &length);
        while (!text->is_ours && length && strchr(",;\"", line[length - 1]))
            line[--length] = '\0'; // a spreadsheet's padding and quotes
        stream_header_parse(&text->comments, line + strspn(line, "\"# "));
    }
}

static Kind check_declaration(const TableText *text) {
    const char *name = stream_header_find(&text->comments, "kind");
    const char *version = stream_header_find(&text->comments, "format-version");
    uint64_t number = FORMAT_VERSION;
    if (version && !parse_count(version, strlen(version), &number))
        number = 0;
    require_known_version(lines_name(text->lines), number);
    return name ? kind_named(name) : KIND_UNKNOWN;
}

TableText table_text_open(Input *input, const char *encoding, Kind expected) {
    if (input_starts_with(input, COUNTS_MAGIC))
        fail_wrong_kind(input_name(input), KIND_COUNTS, expected ? expected : KIND_TEXT);
    TableText text = {.is_ours = declared_kind(input) != KIND_UNKNOWN};
    text.lines = lines_open(sheet_if_workbook(input), encoding);
    if (text.is_ours)
        lines_refuse_nul(text.lines);
    read_comments(&text, expected == KIND_UNKNOWN || expected == KIND_VOCABULARY);
    text.kind = check_declaration(&text);
    return text;
}

static const char INDEX_NAMES[] =
    "|(row names)|index|level_0|row|rowname|row.names|rownames|unnamed: 0|unnamed: 0.1|x|...1";

static const char ID_NAMES[] =
    "id|name|names|doc|doc_id|docid|document|word|term|"
    "sample|samples|sampleid|sample_id|sample.id|sample-id|sample id|sample_name|subject_id|"
    "cell|cell_id|cellid|barcode|cell_barcode|gene|gene_id|gene_ids|geneid|gene_name|gene_symbol|"
    "feature|feature_id|feature id|feature-id|otu|otu id|otu_id|asv|taxon|taxid";

// These head ids too. But they are common as labels and as words, so they are no sign of a header.
static const char LABEL_LIKE_ID_NAMES[] = "subject|patient";

// These are signs of a header. But a matrix may count them as words, so they do not mark its ids.
static const char OTHER_USUAL_NAMES[] =
    WORD_HEADS "|ids|index|file|filename|label|labels|#sampleid|#sample id|#otu id|"
               "genes|symbol|features|barcodes|cells|chr|chrom|#chrom|seqnames";

bool is_index_name(Field name) {
    return field_is(name, INDEX_NAMES);
}

bool is_id_name(Field name) {
    return field_is(name, ID_NAMES) || field_is(name, LABEL_LIKE_ID_NAMES);
}

bool names_rows(Field name) {
    return is_id_name(name) || is_index_name(name);
}

static const char *text_at(Row row, size_t column) {
    return column < row.count ? row.cells[column].text : "";
}

// A value of a column, such as the type "gene", comes again below.
bool has_usual_name(Row row, Row below) {
    for (size_t c = 0; c < row.count; c++)
        if ((field_is(row.cells[c], ID_NAMES) || field_is(row.cells[c], OTHER_USUAL_NAMES)) &&
            strcmp(row.cells[c].text, text_at(below, c)) != 0)
            return true;
    return false;
}

static size_t filled_cells(Row row) {
    size_t filled = 0;
    for (size_t c = 0; c < row.count; c++)
        filled += trimmed(row.cells[c]).length > 0;
    return filled;
}

static bool fills_first_cell_alone(Row row) {
    return filled_cells(row) == 1 && trimmed(row.cells[0]).length;
}

// R leaves the corner of its header out, so a header may be one cell short.
static bool cannot_be_header(Row row, size_t columns) {
    return (columns > 1 && fills_first_cell_alone(row)) || row.count + 1 < columns;
}

bool is_title(Row row, size_t columns) {
    size_t filled = filled_cells(row);
    bool is_comment = *text_at(row, 0) == '#' && (filled + 1 < columns || filled == 1);
    return is_comment || cannot_be_header(row, columns) || 2 * filled < columns;
}

static bool is_whole_header(Row row, size_t columns) {
    for (size_t c = 0; c < row.count; c++)
        if (read_cell(row.cells[c]).kind != CELL_TEXT)
            return false;
    return row.count == columns && field_is(row.cells[0], ID_NAMES);
}

bool is_title_of_list(Row row, Row below, Row further, size_t columns, bool is_exported) {
    if (!is_title(row, columns))
        return false;
    if (!fills_first_cell_alone(row))
        return row.count == columns && !has_usual_name(row, below) &&
               is_whole_header(below, columns);
    const char *first = text_at(row, 0);
    return *first == '#' || has_usual_name(below, further) || !*text_at(below, 0) ||
           (columns > 2 && row.count == 1) || (strchr(first, ' ') && !is_exported);
}

// Where the first rows of a table have their cells.
enum { MOST_SURVEYED_ROWS = 1000, MOST_TITLE_ROWS = 6 };
typedef struct {
    size_t rows, columns;
    size_t reaches[MOST_SURVEYED_ROWS]; // of each row: its width, less the blanks at its end
    size_t *tops;                       // of each column: the first row that fills it, from 1
} Survey;

static void survey_row(Survey *survey, const CsvReader *csv) {
    survey->reaches[survey->rows++] = csv_used_fields(csv);
    for (size_t c = 0; c < smaller(csv->count, survey->columns); c++)
        if (!survey->tops[c] && trimmed(csv->fields[c]).length)
            survey->tops[c] = survey->rows;
}

// Whether what lies from this column on is only notes: the column has no head, and few rows reach
// so far. Above a column that has cells, the rows may be titles, so only those below them count.
static bool starts_margin(const Survey *survey, size_t column) {
    size_t top = survey->tops[column], reaching = 0;
    if (top && top <= MOST_TITLE_ROWS)
        return false;
    for (size_t row = 0; row < survey->rows; row++)
        reaching += survey->reaches[row] > column;
    return reaching <= 1 || 2 * reaching < survey->rows - top;
}

// How many columns the table has that starts at the current record. A spreadsheet pads every row as
// far as the notes that someone has typed beside the table.
static size_t width_without_notes(const CsvReader *csv) {
    Survey survey = {.columns = csv->dialect.columns};
    survey.tops = allocate(survey.columns, sizeof *survey.tops);
    survey_row(&survey, csv);
    CsvReader *ahead = csv_look_ahead(csv);
    while (survey.rows < MOST_SURVEYED_ROWS && csv_next(ahead))
        survey_row(&survey, ahead);
    csv_reader_close(ahead);
    // Under a row with a usual name, an empty column ends the table whatever lies beyond it.
    bool is_named = has_usual_name((Row){csv->fields, csv->count}, (Row){0});
    size_t width = csv_used_fields(csv);
    while (width < survey.columns && !starts_margin(&survey, width) &&
           !(is_named && !survey.tops[width]))
        width++;
    free(survey.tops);
    return width;
}

static Row row_within(const CsvReader *csv, size_t width) {
    return (Row){csv->fields, smaller(csv->count, width)};
}

// A padded header may be mostly blank. It then reaches as far as the table does, and the next rows
// fill no more of the table than it.
static bool is_padded_header(const CsvReader *csv) {
    enum { ROWS_COMPARED = 2 };
    Row row = {csv->fields, csv->count};
    size_t filled = filled_cells(row);
    if (filled < 2)
        return row.count == csv->dialect.columns && *text_at(row, 0) != '#' &&
               width_without_notes(csv) == 1;
    if (cannot_be_header(row, csv->dialect.columns))
        return false;
    size_t width = width_without_notes(csv);
    if (csv_used_fields(csv) < smaller(csv->dialect.filled_columns, width))
        return false;
    filled += !*text_at(row, 0); // the corner may be blank
    CsvReader *ahead = csv_look_ahead(csv);
    bool is_fullest = true;
    for (int i = 0; i < ROWS_COMPARED && is_fullest && csv_next(ahead); i++)
        is_fullest = filled_cells(row_within(ahead, width)) <= filled;
    csv_reader_close(ahead);
    return is_fullest;
}

bool csv_skip_titles(CsvReader *csv) {
    while (csv_next(csv)) {
        if (!is_title((Row){csv->fields, csv->count}, csv->dialect.columns) ||
            is_padded_header(csv))
            return true;
        if (csv->fields[0].text[0] != '#')
            note("%s:%zu: skipping a title: %.60s", lines_name(csv->lines), csv->line,
                 csv->fields[0].text);
    }
    return false;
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
bool csv_is_matrix_header(const CsvReader *csv) {
    enum { TELLING_STEPS = 5 };
    if (csv->fields[0].text[0] == '#' || names_rows(csv->fields[0]) ||
        (csv->count + 1 == csv->dialect.columns))
        return true;
    size_t used = csv_used_fields(csv), texts = 0, numbers = 0, steps = 0;
    for (size_t c = 0; c < used && 2 * texts < used; c++) {
        Cell cell = read_cell(csv->fields[c]);
        texts += c && cell.kind == CELL_TEXT;
        numbers += cell.kind == CELL_NUMBER;
        steps += cell.kind == CELL_NUMBER && cell.value == (double)c;
    }
    // A note beside the header leaves it mostly blank.
    if (2 * texts >= used - 1 || (texts > 1 && !numbers) ||
        (steps == used && used >= TELLING_STEPS))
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

// A delimiter that ends each row, but not the header, makes no such column.
bool csv_lacks_corner(const CsvReader *csv) {
    return csv->count + 1 == csv->dialect.columns && !csv->dialect.last_is_empty;
}

// An upper row repeats a name, or leaves it blank, over the columns that it spans.
static bool spans_columns(const CsvReader *csv) {
    for (size_t c = 2; c + csv->dialect.last_is_empty < csv->count; c++)
        if (!csv->fields[c].length || strcmp(csv->fields[c].text, csv->fields[c - 1].text) == 0)
            return true;
    return false;
}

bool csv_skip_upper_headers(CsvReader *csv) {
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

enum { MOST_MORE_HEADERS = 2 };

// SurveyMonkey's second row has the kind of each answer, and nothing under the respondent's id and
// the dates that follow it, in whatever language they are named.
static bool lacks_respondent(const CsvReader *header, const CsvReader *row) {
    size_t blanks = 0;
    while (blanks < row->count && !row->fields[blanks].length)
        blanks++;
    return field_is(header->fields[0], "respondent id|respondentid|respondent_id")
               ? blanks > 0
               : blanks > 2 && strstr(header->fields[0].text, "ID");
}

// Qualtrics spells the questions out in a second row, and has JSON in a third.
static bool continues_header(const CsvReader *header, const CsvReader *row) {
    if (strncmp(row->fields[0].text, "#q2:", strlen("#q2:")) == 0 || lacks_respondent(header, row))
        return true;
    for (size_t i = 0; i < smaller(header->count, row->count); i++)
        if (strncmp(row->fields[i].text, "{\"ImportId\":", strlen("{\"ImportId\":")) == 0 ||
            strncmp(row->fields[i].text, "{'ImportId':", strlen("{'ImportId':")) == 0 ||
            field_is(row->fields[i], "open-ended response") ||
            (field_is(header->fields[i], "responseid|startdate|v1") &&
             field_is(row->fields[i], "response id|responseid|start date|startdate")))
            return true;
    return false;
}

size_t csv_skip_more_headers(CsvReader *csv) {
    CsvReader *ahead = csv_look_ahead(csv);
    size_t more = 0;
    for (size_t row = 1; row <= MOST_MORE_HEADERS && csv_next(ahead); row++)
        if (continues_header(csv, ahead))
            more = row;
    csv_reader_close(ahead);
    for (size_t row = 0; row < more && csv_next(csv); row++)
        note("%s:%zu: skipping a further row of the header", lines_name(csv->lines), csv->line);
    return more;
}
