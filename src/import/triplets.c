#include "import/triplets.h"

#include "base/error.h"
#include "import/columns.h"
#include "import/ending.h"
#include "import/table_head.h"

// A wider header is that of a table, whose vocabulary may well hold "word" and "count".
enum { MOST_TRIPLET_COLUMNS = 8, MOST_MELTED_COLUMNS = 200 };
static const char DOCUMENT_HEADS[] = "doc|document|doc_id|document_id|sample|cell|i",
                  WORD_HEADS[] =
                      "word|term|token|lemma|feature|gene|otu|asv|taxon|word_id|term_id|j",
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

// Of three columns, the documents' may have any name. Among more, as after tidytext's bind_tf_idf,
// all three must be told by theirs.
bool find_triplet_header(const CsvReader *csv, TripletColumns *columns) {
    size_t used = csv_used_fields(csv), first = used == 4 && is_index_corner(csv->fields[0]);
    TripletColumns named = {SIZE_MAX, SIZE_MAX, SIZE_MAX};
    *columns = (TripletColumns){first, first + 1, first + 2};
    if (used > MOST_MELTED_COLUMNS)
        return false;
    for (size_t c = used; c-- > first;) {
        if (field_is(csv->fields[c], WORD_HEADS))
            named.word = c;
        else if (field_is(csv->fields[c], COUNT_HEADS))
            named.count = c;
        else if (used == first + 3 || field_is(csv->fields[c], DOCUMENT_HEADS))
            named.document = c;
    }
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
    columns_free(counts, 1);
    buffer_free(&room);
    csv_reader_close(csv);
}
