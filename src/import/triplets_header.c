// Which columns of a long table hold the document, the word and the count.
#include "import/triplets.h"

#include "import/cell.h"
#include "import/table_head.h"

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
