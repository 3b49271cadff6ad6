#include "import/formats/triplets.h"

#include "base/error.h"
#include "base/number.h"
#include "import/formats/entries.h"
#include "import/formats/numeric_columns.h"
#include "import/formats/table_layout.h"

enum { MOST_ROWS = 5000, FEWEST_ROWS = 4, TELLING_ROWS = 20 };

// One of the two columns that would name the document and the word.
typedef struct {
    Names values;
    uint32_t last;
    size_t runs, texts, falls; // the last: rows in which its number falls while the other stays
    double last_number;
} Key;

typedef struct {
    Key keys[2];
    Names pairs;
    size_t rows, zeros;
} Tally;

static void add_row(Tally *tally, const Field *fields, double count) {
    uint32_t numbers[2];
    for (size_t k = 0; k < 2; k++)
        numbers[k] = names_add(&tally->keys[k].values, fields[k].text, fields[k].length);
    bool stays[] = {tally->rows && numbers[0] == tally->keys[0].last,
                    tally->rows && numbers[1] == tally->keys[1].last};
    for (size_t k = 0; k < 2; k++) {
        Key *key = &tally->keys[k];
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
    names_add(&tally->pairs, pair, length + format_count(pair + length, numbers[1]));
    tally->rows++;
    tally->zeros += count == 0;
}

// Both keys repeat, but no pair of them does. The counts are not zero, unless every pair is listed.
static Longness weigh_tally(const Tally *tally) {
    const Key *first = &tally->keys[0], *second = &tally->keys[1];
    size_t rows = tally->rows, firsts = first->values.count, seconds = second->values.count;
    bool is_full = firsts * seconds == rows && firsts > 1 && seconds > 1;
    if (first->texts && second->texts && (firsts < rows || seconds < rows) &&
        tally->pairs.count == rows && rows > 2)
        return SURELY_LONG;
    if (rows < FEWEST_ROWS || tally->pairs.count < rows || (tally->zeros && !is_full))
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

Longness longness_of(CsvReader *sample, bool only_quoted) {
    size_t width = sample->dialect.columns - sample->dialect.last_is_empty;
    if (width != 3 && width != 4)
        return NOT_LONG;
    Tally tally = {0};
    bool fits = true, has_header = false;
    while (fits && tally.rows < MOST_ROWS && csv_next(sample)) {
        size_t used = csv_used_fields(sample);
        Cell count = read_cell(sample->fields[used - 1]);
        fits = !only_quoted || sample->quoted_count;
        if (used == width && count.kind == CELL_NUMBER && (width == 3 || has_header))
            add_row(&tally, sample->fields + width - 3, count.value);
        else if (tally.rows)
            fits = false;
        else // a fourth column must be R's or pandas's index
            has_header = used == 3 || (used == 4 && is_index_corner(sample->fields[0]));
    }
    Longness longness = fits ? weigh_tally(&tally) : NOT_LONG;
    names_free(&tally.keys[0].values);
    names_free(&tally.keys[1].values);
    names_free(&tally.pairs);
    return longness;
}

// Which columns of a long table hold the document, the word and the count.

// A wider header is that of a table, whose vocabulary may well hold "word" and "count".
enum { MOST_TRIPLET_COLUMNS = 8, MOST_MELTED_COLUMNS = 200 };
static const char
    DOCUMENT_HEADS[] = "doc|document|doc_id|document_id|sample|cell|i|docs|var1",
    WORD_HEADS[] = "word|term|token|lemma|feature|gene|otu|asv|taxon|word_id|term_id|j|terms|var2",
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
    size_t shift = csv->count + 1 == csv->dialect.columns && !csv->dialect.last_is_empty;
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
    size_t used = csv_used_fields(csv), first = used >= 4 && is_index_corner(csv->fields[0]);
    TripletColumns named = {SIZE_MAX, SIZE_MAX, SIZE_MAX};
    *columns = (TripletColumns){first, first + 1, first + 2};
    if (used > MOST_MELTED_COLUMNS)
        return false;
    size_t spare = SIZE_MAX;
    for (size_t c = used; c-- > first;) {
        if (field_is(csv->fields[c], WORD_HEADS))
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

static uint32_t name_in(const CsvReader *csv, size_t column, Names *names, Buffer *room) {
    Field name = normal_name(csv->fields[column], room);
    if (!name.length)
        csv_fail(csv, "the name in column %zu is empty", column + 1);
    return names_add(names, name.text, name.length);
}

void read_triplets(Lines *lines, Grid *grid) {
    CsvReader *csv = open_delimited(lines, grid->options);
    if (!csv_skip_preamble(csv))
        fail("%s has no rows", grid->path);
    TripletColumns at;
    bool has_header = find_triplet_header(csv, &at) ||
                      (csv->count > at.count && read_cell(csv->fields[at.count]).kind == CELL_TEXT);
    has_header = grid->options->header || (has_header && !grid->options->no_header);
    bool is_ours = has_header && csv->count == 3 && !csv->quoted_count &&
                   strcmp(csv->fields[0].text, "doc") == 0 &&
                   strcmp(csv->fields[1].text, "word") == 0 &&
                   strcmp(csv->fields[2].text, "count") == 0;
    size_t width = larger(at.document, larger(at.word, at.count)) + 1;
    if (has_header)
        width = larger(width, csv_used_fields(csv));
    if (has_header && csv->count == width && !csv->dialect.last_is_empty &&
        csv->dialect.columns == width + 1) { // R's header, one short
        at = (TripletColumns){at.document + 1, at.word + 1, at.count + 1};
        width++;
    }
    Column *counts = allocate(1, sizeof *counts);
    Buffer room = {0};
    Spelling spelling = {0};
    uint64_t values = 0;
    for (bool more = !has_header || csv_next(csv); more; more = csv_next(csv)) {
        if (csv->count < width || csv_used_fields(csv) > width)
            csv_fail(csv, "the row has %zu field%s, not a document, a word and a count", csv->count,
                     plural(csv->count));
        uint32_t document = name_in(csv, at.document, &grid->rows.names, &room),
                 word = name_in(csv, at.word, &grid->columns.names, &room);
        grid_add(grid, document, word, take_cell(counts, grid, csv->fields[at.count], csv->line));
        note_spelling(&spelling, csv->fields[at.count]);
        values++;
        if (at.count + 1 == csv->count && lines_ended_abruptly(csv->lines) &&
            !csv_is_quoted(csv, at.count))
            check_ending(csv->lines, &spelling, values, false);
    }
    grid->rows.count = grid->rows.names.count;
    grid->columns.count = grid->columns.names.count;
    grid->format_says = true;
    settle_numbers(grid, counts, 1, NULL, &(Names){0}, csv->dialect.delimiter);
    if (csv->dialect.delimiter == '\t')
        undo_own_escapes(grid, is_ours);
    columns_free(counts, 1);
    buffer_free(&room);
    csv_reader_close(csv);
}
