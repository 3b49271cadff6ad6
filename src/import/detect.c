#include "import/detect.h"

#include <strings.h>

#include "base/log.h"
#include "import/columns.h"
#include "import/entries.h"
#include "import/long_table.h"
#include "import/sample.h"
#include "import/table_head.h"
#include "import/triplets.h"

enum { SAMPLE_RECORDS = 50, UCI_HEADER_LINES = 3, FEWEST_BARE_ROWS = 3 };

// How many fields a line has if all are whole numbers, or else 0; `pairs` counts those like 3:1.
static size_t count_numbers(char *line, size_t *pairs) {
    size_t numbers = 0;
    *pairs = 0;
    for (Field field; (field = next_field(&line)).length;) {
        size_t digits = strspn(field.text, "0123456789");
        double value;
        if (digits && field.text[digits] == ':' && numbers == 1)
            ++*pairs;
        else if (parse_real(field.text, field.length, &value) && !*pairs)
            numbers++;
        else
            return 0;
    }
    return numbers;
}

static int sparse_format(Lines *sample) {
    size_t seen = 0, all_pairs = 0;
    bool is_uci = true, is_ldac = true;
    for (char *line; seen < SAMPLE_RECORDS && (line = next_entry_line(sample, '\0')); seen++) {
        if (!seen &&
            strncasecmp(line + strspn(line, "%"), "MatrixMarket", strlen("MatrixMarket")) == 0)
            return FROM_MTX;
        size_t pairs, numbers = count_numbers(line, &pairs);
        is_uci &=
            seen > UCI_HEADER_LINES || (!pairs && numbers == (seen < UCI_HEADER_LINES ? 1 : 3));
        is_ldac &= numbers == 1 || all_pairs > 0;
        all_pairs += pairs;
    }
    return is_uci && seen > UCI_HEADER_LINES ? FROM_UCI
           : is_ldac && all_pairs            ? FROM_LDAC
                                             : FROM_TEXT;
}

// What the cells of the first rows are, beyond the first column.
typedef struct {
    size_t rows, numbers, texts, phrases, header_texts; // a phrase is a text with a space in it
    size_t triplets;                                    // rows of anything, text and number
    size_t paired;                                      // rows with two numbers side by side
    size_t bare;            // rows of the usual width and of numbers alone, the first row included
    bool has_quoted_header; // as R writes it, and as no tokenized text begins
} Census;

static void count_cells(const CsvReader *csv, bool is_first, Census *census) {
    size_t numbers = 0;
    bool has_pair = false, follows_number = false;
    for (size_t c = 1; c < csv->count; c++) {
        CellKind kind = read_cell(csv->fields[c]).kind;
        *(is_first ? &census->header_texts : &census->texts) += kind == CELL_TEXT;
        census->phrases += !is_first && kind == CELL_TEXT && strchr(csv->fields[c].text, ' ');
        numbers += kind == CELL_NUMBER;
        has_pair |= follows_number && kind == CELL_NUMBER;
        follows_number = kind == CELL_NUMBER;
    }
    census->bare += numbers + 1 == csv->count && csv->count == csv->dialect.columns &&
                    read_cell(csv->fields[0]).kind == CELL_NUMBER;
    if (is_first) {
        census->has_quoted_header = csv->quoted_count == csv->count;
        return;
    }
    census->rows++;
    census->numbers += numbers;
    census->paired += has_pair;
    census->triplets += csv->count - csv->dialect.last_is_empty == 3 &&
                        read_cell(csv->fields[1]).kind == CELL_TEXT &&
                        read_cell(csv->fields[2]).kind == CELL_NUMBER;
}

// A table has numbers in most cells beyond its first column, or has a block of them beside short
// labels; triplets have text, text, number.
static int delimited_format(CsvReader *csv) {
    TripletColumns at;
    if (csv->dialect.columns < 2 || !csv_next(csv))
        return FROM_TEXT;
    Census census = {0};
    size_t records = 0;
    for (bool more = true, has_header = false; more && census.rows < SAMPLE_RECORDS;
         more = csv_next(csv)) {
        if (is_mothur_header(csv))
            return FROM_MOTHUR;
        if (!census.rows && csv->count > 1 && (is_biom_header(csv) || is_featurecounts_header(csv)))
            return FROM_TABLE;
        if (!census.rows && find_triplet_header(csv, &at))
            return FROM_TRIPLETS;
        records += *csv->fields[0].text != '#';
        if (csv->count + !has_header < csv->dialect.columns ||
            (!has_header && csv_used_fields(csv) < 2))
            continue;
        count_cells(csv, !has_header, &census);
        has_header = true;
    }
    if (csv->dialect.delimiter != ' ' || census.has_quoted_header) {
        if (census.rows && census.triplets == census.rows)
            return FROM_TRIPLETS;
        bool has_block = census.rows && census.paired == census.rows && !census.phrases &&
                         csv->dialect.columns > 4;
        return census.numbers > census.texts || has_block ? FROM_TABLE : FROM_TEXT;
    }
    // Tokens that are numbers, or lines that end in one, are common enough in text.
    if (census.numbers > 9 * census.texts && 2 * census.header_texts >= csv->dialect.columns)
        return FROM_TABLE;
    return census.bare == records && records >= FEWEST_BARE_ROWS ? FROM_TABLE : FROM_TEXT;
}

static Lines *reader_of(const Lines *lines, Buffer *sample) {
    return lines_open(input_of_bytes(lines_name(lines), buffer_text(sample), sample->size), NULL);
}

static CsvReader *records_of(const Lines *lines, Buffer *sample, const ImportOptions *options) {
    CsvReader *csv = open_delimited(reader_of(lines, sample), options);
    csv->lenient = true;
    return csv;
}

// Lines of three tokens are not told from a long table, unless they are numbers or quoted.
static int format_by_length(CsvReader *csv, int format) {
    Longness longness = longness_of(csv, format == FROM_TEXT && csv->dialect.delimiter == ' ');
    if (longness == PERHAPS_LONG && format == FROM_TABLE)
        warning("%s may be a long table, since its first two columns repeat: --from triplets reads "
                "it as document, word and count, and --from table as it is read here",
                lines_name(csv->lines));
    if (longness != SURELY_LONG)
        return format;
    note("%s is taken for a long table, since its first two columns repeat; --from table reads it "
         "as a wide one",
         lines_name(csv->lines));
    return FROM_TRIPLETS;
}

int format_of_lines(Lines *lines, const ImportOptions *options) {
    Buffer sample = {0};
    take_sample(lines, &sample);
    Lines *reader = reader_of(lines, &sample);
    int format = sparse_format(reader);
    lines_close(reader);
    if (format == FROM_TEXT) {
        CsvReader *csv = records_of(lines, &sample, options);
        format = delimited_format(csv);
        csv_reader_close(csv);
    }
    if (format == FROM_TEXT || format == FROM_TABLE) {
        CsvReader *csv = records_of(lines, &sample, options);
        format = format_by_length(csv, format);
        csv_reader_close(csv);
    }
    buffer_free(&sample);
    return format;
}
