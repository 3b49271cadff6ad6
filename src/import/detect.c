#include "import/detect.h"

#include <strings.h>

#include "base/error.h"
#include "base/log.h"
#include "base/path.h"
#include "format/kind.h"
#include "import/formats/biom_json.h"
#include "import/formats/entries.h"
#include "import/formats/hdf5_formats.h"
#include "import/formats/numeric_columns.h"
#include "import/formats/qza.h"
#include "import/formats/table_layout.h"
#include "import/formats/tenx.h"
#include "import/formats/triplets.h"
#include "io/file_type.h"
#include "table/xlsx/workbook.h"

// JSON that is not BIOM, and so no count matrix, is named as what it is.

enum { WINDOW = 64 << 10 };

// Such as [[1, 2], [3, 4]]. A text may begin with "[1]", but goes on with words.
static bool is_array_of_numbers(const char *text, size_t size) {
    size_t length = smaller(size, WINDOW), at = 0;
    while (at < length && strchr("[], \t\n0123456789.+-eE", text[at]))
        at++;
    return at == length && text[strspn(text, " \t\n")] == '[' && memchr(text, ',', length);
}

// Stops, with the way to convert it, if the lines are JSON. They are left to be read.
static void refuse_json(Lines *lines) {
    size_t size;
    const char *text = lines_peek(lines, &size);
    if (!looks_like_json(text, size) && !is_array_of_numbers(text, size))
        return;
    const char *second = strchr(text, '\n');
    bool is_lines = second && second > text && strchr("}]", second[-1]) && second[1] == *text;
    fail("%s is %s, which is neither a table nor lines of text; --column NAME reads its texts, "
         "and jq can write its counts as TSV",
         lines_name(lines), is_lines ? "JSON Lines" : "JSON");
}

// A bounded copy of an input's first lines, for detection to look at.

enum { MOST_BYTES = 256 << 10, FEWEST_LINES = 16, MOST_FIELDS = 200, MOST_OF_A_LINE = 128 << 10 };

// The commonest delimiter at the start of the last line, which is no title or header.
static char likely_delimiter(const char *text, size_t size) {
    const char *before = memrchr(text, '\n', size - 1), *line = before ? before + 1 : text;
    size_t counts[256] = {0}, length = smaller((size_t)(text + size - line), MOST_OF_A_LINE);
    for (size_t at = 0; at < length; at++)
        counts[(unsigned char)line[at]]++;
    // Decimal commas and padding may be as many as the delimiters, so the order breaks near ties.
    char best = '\t';
    for (const char *other = ";,| "; *other; other++)
        if (counts[(unsigned char)*other] > 2 * counts[(unsigned char)best])
            best = *other;
    return best;
}

static size_t cut_length(const char *line, size_t length, char delimiter) {
    size_t at = 0, fields = 0;
    for (bool in_quotes = false; at < smaller(length, MOST_OF_A_LINE); at++) {
        in_quotes ^= line[at] == '"';
        bool is_padding = delimiter == ' ' && (!at || line[at - 1] == ' ');
        if (line[at] == delimiter && !in_quotes && !is_padding && ++fields == MOST_FIELDS)
            break;
    }
    while (at && (line[at] & 0xc0) == 0x80) // not inside a character
        at--;
    return at;
}

// Appends whole lines to `sample`, and leaves them to be read. Very long lines are all cut after
// the same number of fields, so that a wide table still has rows of one width.
static void take_sample(Lines *lines, Buffer *sample) {
    size_t size, whole = 0, count = 0;
    const char *text = lines_peek(lines, &size), *end;
    for (; (end = memchr(text + whole, '\n', smaller(size, MOST_BYTES) - whole)); count++)
        whole = (size_t)(end - text) + 1;
    if (whole == size || count >= FEWEST_LINES) {
        buffer_add(sample, text, whole);
        return;
    }
    char delimiter = likely_delimiter(text, size);
    for (size_t at = 0, line = 0; at < size && line < FEWEST_LINES; line++) {
        size_t length = (size_t)((const char *)memchr(text + at, '\n', size - at) - text) - at;
        buffer_add(sample, text + at, cut_length(text + at, length, delimiter));
        buffer_add_byte(sample, '\n');
        at += length + 1;
    }
}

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

// The format that the first lines show, or FROM_TEXT. They are left to be read.
static int format_of_lines(Lines *lines, const ImportOptions *options) {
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

static bool is_read_as_lines(int format) {
    return format < FROM_H5AD && format != FROM_10X;
}

// HDF5's signature may follow a block of the user's own, whose size is a power of two.
static bool is_hdf5(Input *input) {
    static const char SIGNATURE[] = "\x89HDF\r\n\x1a\n";
    size_t size, length = strlen(SIGNATURE);
    const char *head = input_peek(input, 2048 + length, &size);
    for (size_t at = 0; at + length <= size; at = at ? 2 * at : 512)
        if (memcmp(head + at, SIGNATURE, length) == 0)
            return true;
    return false;
}

static void open_lines(Source *source, Input *input, int asked) {
    source->lines = lines_open(input, source->options.encoding);
    refuse_json(source->lines);
    source->content =
        asked == FROM_UNKNOWN ? format_of_lines(source->lines, &source->options) : asked;
}

// A sheet comes as CSV of one known kind, so nothing about its spelling is left to guess.
static void open_workbook(Source *source, Input *input) {
    ImportOptions *options = &source->options;
    int asked = options->format;
    options->encoding = NULL;
    options->delimiter = ",";
    options->quote = "\"";
    options->decimal = options->decimal < 0 ? 0 : options->decimal;
    open_lines(source, xlsx_sheet(input, options->sheet),
               is_read_as_lines(asked) ? asked : FROM_UNKNOWN);
    if (source->content == FROM_TEXT && asked == FROM_XLSX)
        source->content = FROM_TABLE;
    source->format = source->content == FROM_TEXT ? FROM_TEXT : FROM_XLSX;
}

static int format_of_archive(Input *input, const ImportOptions *options) {
    char *matrix = find_packed_matrix(input_archive(input), input_name(input), options->layer);
    int format = matrix || options->format == FROM_10X ? FROM_10X : FROM_TEXT;
    free(matrix);
    return format;
}

static void open_content(Source *source, Input *input, const char *name) {
    int asked = source->options.format;
    Kind kind = declared_kind(input);
    if (kind != KIND_UNKNOWN && kind != KIND_COUNTS)
        fail_wrong_kind(name, kind, KIND_COUNTS);
    if (is_hdf5(input)) {
        source->root = hdf5_open(input);
        source->is_hdf5 = true;
        source->content = format_of_hdf5(&source->root, name);
    } else if (kind == KIND_COUNTS) {
        source->input = input;
        source->content = FROM_COUNTS;
    } else if (input_archive(input) && archive_is_folder(input_archive(input))) {
        source->input = input;
        source->content = format_of_archive(input, &source->options);
    } else if (is_biom_json(input) || (asked == FROM_BIOM && input_starts_with(input, "{"))) {
        source->input = input;
        source->content = FROM_BIOM;
    } else { // "biom" is also what people call its TSV
        open_lines(source, input,
                   asked == FROM_BIOM        ? FROM_TABLE
                   : is_read_as_lines(asked) ? asked
                                             : FROM_UNKNOWN);
    }
}

static bool is_as_asked(const Source *source) {
    int asked = source->options.format;
    return asked == FROM_UNKNOWN || asked == source->format || asked == source->content ||
           source->format == FROM_COUNTS || (asked == FROM_10X && source->format == FROM_10X_H5) ||
           (asked == FROM_BIOM && source->format == FROM_TABLE);
}

// Whether it is a 10x folder, or a matrix with 10x lists beside it.
static bool lies_as_tenx(const char *path, int asked) {
    char *matrix = asked == FROM_UNKNOWN || asked == FROM_10X ? find_tenx_matrix(path) : NULL;
    bool does = matrix || (asked == FROM_10X && (is_folder(path) || has_extension(path, ".mtx")));
    free(matrix);
    return does;
}

Source source_open(const char *path, const ImportOptions *options) {
    Source source = {.options = *options};
    bool is_tenx = lies_as_tenx(path, options->format);
    if (is_tenx || is_folder(path)) {
        source.format = source.content = is_tenx ? FROM_10X : FROM_TEXT;
        return source;
    }
    Input *input = input_open(path);
    input_require_content(input);
    char *name = copy_text(input_name(input));
    if (is_workbook(input)) {
        open_workbook(&source, input);
    } else {
        bool is_artifact = is_qza(input);
        open_content(&source, is_artifact ? open_qza_table(input) : input, name);
        source.format = is_artifact ? FROM_QZA : source.content;
    }
    if (options->format == FROM_10X && source.lines)
        source.format = source.content = FROM_10X; // its reader says what a 10x folder has
    if (!is_as_asked(&source))
        fail("%s is not %s, as --from says; its content shows %s", name,
             format_name(options->format), format_name(source.format));
    free(name);
    return source;
}

void source_close(Source *source) {
    if (source->lines)
        lines_close(source->lines);
    if (source->input)
        input_close(source->input);
    if (source->is_hdf5)
        hdf5_close(&source->root);
}
