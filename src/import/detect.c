#include "import/detect.h"

#include <strings.h>

#include "base/error.h"
#include "import/columns.h"
#include "import/entries.h"
#include "import/table_layout.h"
#include "import/triplets.h"

enum { SAMPLE_RECORDS = 50, UCI_HEADER_LINES = 3 };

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

// A table has numbers in most cells beyond its first column; triplets have text, text, number.
static int delimited_format(CsvReader *csv) {
    TripletColumns at;
    if (csv->dialect.columns < 2 || !csv_next(csv))
        return FROM_TEXT;
    size_t rows = 0, numbers = 0, texts = 0, triplets = 0, header_texts = 0;
    for (bool more = true, has_header = false; more && rows < SAMPLE_RECORDS;
         more = csv_next(csv)) {
        if (is_mothur_header(csv))
            return FROM_MOTHUR;
        if (!rows && csv->count > 1 && is_biom_header(csv))
            return FROM_TABLE;
        if (!rows && find_triplet_header(csv, &at))
            return FROM_TRIPLETS;
        if (csv->count + !has_header < csv->dialect.columns ||
            (!has_header && csv_used_fields(csv) < 2))
            continue;
        for (size_t c = 1; c < csv->count; c++) {
            CellKind kind = read_cell(csv->fields[c]).kind;
            *(has_header ? &texts : &header_texts) += kind == CELL_TEXT;
            numbers += has_header && kind == CELL_NUMBER;
        }
        if (has_header)
            triplets += csv->count == 3 && read_cell(csv->fields[1]).kind == CELL_TEXT &&
                        read_cell(csv->fields[2]).kind == CELL_NUMBER;
        rows += has_header;
        has_header = true;
    }
    // Tokens that are numbers, or lines that end in one, are common enough in text.
    bool spaced = csv->dialect.delimiter == ' ';
    if (rows && triplets == rows && !spaced)
        return FROM_TRIPLETS;
    bool is_table =
        spaced ? numbers > 9 * texts && 2 * header_texts >= csv->dialect.columns : numbers > texts;
    return is_table ? FROM_TABLE : FROM_TEXT;
}

// Its own reader, over a copy of the first lines.
static Lines *sample_of(Lines *lines) {
    size_t size;
    const char *text = lines_peek(lines, &size);
    return lines_open(input_of_bytes(lines_name(lines), text, size), NULL);
}

int format_of_lines(Lines *lines, const ImportOptions *options) {
    size_t size;
    const char *text = lines_peek(lines, &size);
    if (*text == '{' && memmem(text, size, "Biological Observation Matrix",
                               strlen("Biological Observation Matrix")))
        fail("%s is BIOM in JSON; convert it with 'biom convert --to-tsv'", lines_name(lines));
    Lines *sample = sample_of(lines);
    int format = sparse_format(sample);
    lines_close(sample);
    if (format != FROM_TEXT)
        return format;
    CsvReader *csv = open_delimited(sample_of(lines), options);
    csv->lenient = true;
    format = delimited_format(csv);
    csv_reader_close(csv);
    return format;
}
