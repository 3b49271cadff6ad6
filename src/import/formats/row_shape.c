#include "import/formats/row_shape.h"

#include "base/number.h"
#include "import/formats/delimited.h"
#include "table/header.h"

static const char BIOM_CORNERS[] = "#OTU ID|#OTU_ID|#OTUID|#Feature ID|#FeatureID|#ASV ID|#NAME";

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

// A wider header is that of a table, whose vocabulary may well hold "word" and "count".
enum { MOST_TRIPLET_COLUMNS = 8, MOST_MELTED_COLUMNS = 200 };

static const char
    DOCUMENT_HEADS[] = "doc|document|doc_id|document_id|sample|cell|i|docs|var1",
    TERM_HEADS[] = "word|term|token|lemma|feature|gene|otu|asv|taxon|word_id|term_id|j|terms|var2",
    COUNT_HEADS[] = "count|counts|n|freq|frequency|value|reads|abundance|x";

// A melted table, as phyloseq's psmelt writes it, has text in most of its many columns.
static bool is_melted(const CsvReader *csv, const TripletColumns *named) {
    CsvReader *row = csv_look_ahead(csv);
    size_t texts = 0;
    bool fits = csv_next(row) && row->count == csv->count &&
                read_cell(row->fields[named->word]).kind == CELL_TEXT &&
                read_cell(row->fields[named->count]).kind == CELL_NUMBER;
    for (size_t c = 0; fits && c < row->count; c++)
        texts += read_cell(row->fields[c]).kind != CELL_NUMBER;
    csv_reader_close(row);
    return 2 * texts > csv->count;
}

// Where the header names the counts and no other column holds numbers, the columns of text are the
// document and the word, if there are just enough of them. Empty columns are passed over.
static void name_by_elimination(const CsvReader *csv, size_t first, TripletColumns *named) {
    CsvReader *row = csv_look_ahead(csv);
    size_t shift = csv_lacks_corner(csv);
    bool fits = csv_next(row) && row->count >= csv->count + shift &&
                read_cell(row->fields[named->count + shift]).kind == CELL_NUMBER;
    TripletColumns found = *named;
    for (size_t c = first; fits && c < csv->count; c++) {
        Field field = row->fields[c + shift];
        CellKind kind = read_cell(field).kind;
        if (c == found.document || c == found.word || c == found.count || kind == CELL_BLANK ||
            kind == CELL_MISSING)
            continue;
        size_t *open = found.document == SIZE_MAX ? &found.document : &found.word;
        fits = *open == SIZE_MAX && kind == CELL_TEXT &&
               (open == &found.document || !strchr(field.text, ' '));
        *open = c;
    }
    csv_reader_close(row);
    if (fits)
        *named = found;
}

// Of three columns, the documents' may have any name. Among more, as after tidytext's bind_tf_idf,
// all three must be told by theirs, or by elimination.
bool find_triplet_header(const CsvReader *csv, TripletColumns *columns) {
    size_t used = csv_used_fields(csv), first = used >= 4 && is_index_name(csv->fields[0]);
    TripletColumns named = {SIZE_MAX, SIZE_MAX, SIZE_MAX};
    *columns = (TripletColumns){first, first + 1, first + 2};
    if (used > MOST_MELTED_COLUMNS)
        return false;
    size_t spare = SIZE_MAX;
    for (size_t c = used; c-- > first;) {
        if (field_is(csv->fields[c], TERM_HEADS))
            named.word = c;
        else if (field_is(csv->fields[c], COUNT_HEADS))
            named.count = c;
        else if (field_is(csv->fields[c], DOCUMENT_HEADS))
            named.document = c;
        else
            spare = c;
    }
    if (used == first + 3 && named.document == SIZE_MAX && named.word != SIZE_MAX)
        named.document = spare;
    if (named.count != SIZE_MAX && used <= MOST_TRIPLET_COLUMNS && csv->dialect.delimiter != ' ' &&
        (named.word == SIZE_MAX || named.document == SIZE_MAX))
        name_by_elimination(csv, first, &named);
    if (named.word == SIZE_MAX || named.count == SIZE_MAX || named.document == SIZE_MAX ||
        (used > MOST_TRIPLET_COLUMNS && !is_melted(csv, &named)))
        return false;
    *columns = named;
    return true;
}

typedef enum { NOT_LONG, PERHAPS_LONG, SURELY_LONG } LongVerdict;

enum { MOST_ROWS = 5000, FEWEST_ROWS = 4, TELLING_ROWS = 20 };

// One of the two columns that would name the document and the word.
typedef struct {
    Names values;
    uint32_t last;
    size_t runs, texts, falls; // the last: rows in which its number falls while the other stays
    double last_number;
} NameColumn;

typedef struct {
    NameColumn keys[2];
    Names seen;
    size_t rows, zeros;
} NamePairs;

static void add_row(NamePairs *pairs, const Field *fields, double count) {
    uint32_t numbers[2];
    for (size_t k = 0; k < 2; k++)
        numbers[k] = names_add(&pairs->keys[k].values, fields[k].text, fields[k].length);
    bool stays[] = {pairs->rows && numbers[0] == pairs->keys[0].last,
                    pairs->rows && numbers[1] == pairs->keys[1].last};
    for (size_t k = 0; k < 2; k++) {
        NameColumn *key = &pairs->keys[k];
        Cell cell = read_cell(fields[k]);
        key->runs += !stays[k];
        key->texts += cell.kind == CELL_TEXT;
        key->falls += stays[!k] && cell.value <= key->last_number;
        key->last = numbers[k];
        key->last_number = cell.value;
    }
    char pair[2 * NUMBER_ROOM];
    size_t length = format_count(pair, numbers[0]);
    pair[length++] = ' ';
    names_add(&pairs->seen, pair, length + format_count(pair + length, numbers[1]));
    pairs->rows++;
    pairs->zeros += count == 0;
}

// Both keys repeat, but no pair of them does. The counts are not zero, unless every pair is listed.
static LongVerdict judge_pairs(const NamePairs *pairs) {
    const NameColumn *first = &pairs->keys[0], *second = &pairs->keys[1];
    size_t rows = pairs->rows, firsts = first->values.count, seconds = second->values.count;
    bool is_full = firsts * seconds == rows && firsts > 1 && seconds > 1;
    if (first->texts && second->texts && (firsts < rows || seconds < rows) &&
        pairs->seen.count == rows && rows > 2)
        return SURELY_LONG;
    if (rows < FEWEST_ROWS || pairs->seen.count < rows || (pairs->zeros && !is_full))
        return NOT_LONG;
    bool by_first = first->runs == firsts && 2 * firsts <= rows,
         by_second = second->runs == seconds && 2 * seconds <= rows;
    bool is_sorted = (by_first && !second->falls) || (by_second && !first->falls);
    bool both_recur = 2 * firsts <= rows && 2 * seconds <= rows;
    if (rows >= TELLING_ROWS && (is_sorted || is_full || (both_recur && (by_first || by_second))))
        return SURELY_LONG;
    bool is_grouped = (by_first && seconds < rows) || (by_second && firsts < rows);
    return is_grouped || (rows >= TELLING_ROWS && (both_recur || by_first)) ? PERHAPS_LONG
                                                                            : NOT_LONG;
}

// Reads the sample to its end. With `only_quoted`, each row must have a quoted field.
static LongVerdict judge_repeats(CsvReader *sample, bool only_quoted) {
    size_t width = sample->dialect.columns - sample->dialect.last_is_empty;
    if (width != 3 && width != 4)
        return NOT_LONG;
    NamePairs pairs = {0};
    bool fits = true, has_header = false;
    while (fits && pairs.rows < MOST_ROWS && csv_next(sample)) {
        size_t used = csv_used_fields(sample);
        Cell count = read_cell(sample->fields[used - 1]);
        fits = !only_quoted || sample->quoted_count;
        if (used == width && count.kind == CELL_NUMBER && (width == 3 || has_header))
            add_row(&pairs, sample->fields + width - 3, count.value);
        else if (pairs.rows)
            fits = false;
        else // a fourth column must be R's or pandas's index
            has_header = used == 3 || (used == 4 && is_index_name(sample->fields[0]));
    }
    LongVerdict verdict = fits ? judge_pairs(&pairs) : NOT_LONG;
    names_free(&pairs.keys[0].values);
    names_free(&pairs.keys[1].values);
    names_free(&pairs.seen);
    return verdict;
}

enum { FEWEST_BARE_ROWS = 3 };

// What the cells of the first rows are, beyond the first column.
typedef struct {
    size_t rows, numbers, texts, phrases, header_texts; // a phrase is a text with a space in it
    size_t triplets;                                    // rows of anything, text and number
    size_t paired;                                      // rows with two numbers side by side
    size_t bare;            // rows of the usual width and of numbers alone, the first row included
    bool has_quoted_header; // as R writes it, and as no tokenized text begins
} CellCounts;

static void count_cells(const CsvReader *csv, bool is_first, CellCounts *cells) {
    size_t numbers = 0;
    bool has_pair = false, follows_number = false;
    for (size_t c = 1; c < csv->count; c++) {
        CellKind kind = read_cell(csv->fields[c]).kind;
        *(is_first ? &cells->header_texts : &cells->texts) += kind == CELL_TEXT;
        cells->phrases += !is_first && kind == CELL_TEXT && strchr(csv->fields[c].text, ' ');
        numbers += kind == CELL_NUMBER;
        has_pair |= follows_number && kind == CELL_NUMBER;
        follows_number = kind == CELL_NUMBER;
    }
    cells->bare += numbers + 1 == csv->count && csv->count == csv->dialect.columns &&
                   read_cell(csv->fields[0]).kind == CELL_NUMBER;
    if (is_first) {
        cells->has_quoted_header = csv->quoted_count == csv->count;
        return;
    }
    cells->rows++;
    cells->numbers += numbers;
    cells->paired += has_pair;
    cells->triplets += csv->count - csv->dialect.last_is_empty == 3 &&
                       read_cell(csv->fields[1]).kind == CELL_TEXT &&
                       read_cell(csv->fields[2]).kind == CELL_NUMBER;
}

// A table has numbers in most cells beyond its first column, or has a block of them beside short
// labels; triplets have text, text, number.
static RowShape shape_by_cells(CsvReader *csv) {
    TripletColumns at;
    if (csv->dialect.columns < 2 || !csv_next(csv))
        return SHAPE_TEXT;
    CellCounts cells = {0};
    size_t records = 0;
    for (bool more = true, has_header = false; more && cells.rows < SAMPLE_ROWS;
         more = csv_next(csv)) {
        if (is_mothur_header(csv))
            return SHAPE_MOTHUR;
        if (!cells.rows && csv->count > 1 && (is_biom_header(csv) || is_featurecounts_header(csv)))
            return SHAPE_WIDE;
        if (!cells.rows && find_triplet_header(csv, &at))
            return SHAPE_LONG;
        records += *csv->fields[0].text != '#';
        if (csv->count + !has_header < csv->dialect.columns ||
            (!has_header && csv_used_fields(csv) < 2))
            continue;
        count_cells(csv, !has_header, &cells);
        has_header = true;
    }
    if (csv->dialect.delimiter != ' ' || cells.has_quoted_header) {
        if (cells.rows && cells.triplets == cells.rows)
            return SHAPE_LONG;
        bool has_block =
            cells.rows && cells.paired == cells.rows && !cells.phrases && csv->dialect.columns > 4;
        return cells.numbers > cells.texts || has_block ? SHAPE_WIDE : SHAPE_TEXT;
    }
    // Tokens that are numbers, or lines that end in one, are common enough in text.
    if (cells.numbers > 9 * cells.texts && 2 * cells.header_texts >= csv->dialect.columns)
        return SHAPE_WIDE;
    return cells.bare == records && records >= FEWEST_BARE_ROWS ? SHAPE_WIDE : SHAPE_TEXT;
}

// Lines of three tokens are not told from a long table, unless they are numbers or quoted.
static RowShape shape_by_repeats(CsvReader *csv, RowShape shape) {
    LongVerdict verdict = judge_repeats(csv, shape == SHAPE_TEXT && csv->dialect.delimiter == ' ');
    if (verdict == PERHAPS_LONG && shape == SHAPE_WIDE)
        warning("%s may be a long table, since its first two columns repeat: --from triplets reads "
                "it as document, word and count, and --from table as it is read here",
                lines_name(csv->lines));
    if (verdict != SURELY_LONG)
        return shape;
    note("%s is taken for a long table, since its first two columns repeat; --from table reads it "
         "as a wide one",
         lines_name(csv->lines));
    return SHAPE_LONG;
}

static CsvReader *sample_records(Source *source) {
    CsvReader *csv = open_delimited(sample_lines(source), &source->options);
    csv->lenient = true;
    return csv;
}

RowShape row_shape(Source *source) {
    if (source->shape)
        return source->shape;
    CsvReader *csv = sample_records(source);
    source->shape = shape_by_cells(csv);
    csv_reader_close(csv);
    if (source->shape == SHAPE_TEXT || source->shape == SHAPE_WIDE) {
        csv = sample_records(source);
        source->shape = shape_by_repeats(csv, source->shape);
        csv_reader_close(csv);
    }
    return source->shape;
}
