// A long table, whose rows are a document, a word and a count.
#include "base/error.h"
#include "import/formats/delimited.h"
#include "import/formats/entries.h"
#include "import/formats/row_shape.h"
#include "import/formats/source.h"
#include "table/csv.h"
#include "table/header.h"

static uint32_t name_in(const CsvReader *csv, size_t column, Names *names, Buffer *room) {
    Field name = normal_name(csv->fields[column], room);
    if (!name.length)
        csv_fail(csv, "the name in column %zu is empty", column + 1);
    return names_add(names, name.text, name.length);
}

bool is_triplets(Source *source) {
    return row_shape(source) == SHAPE_LONG;
}

void read_triplets(Source *source, Grid *grid) {
    CsvReader *csv = open_delimited(take_lines(source), grid->options);
    if (!csv_skip_titles(csv))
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
    if (has_header && csv->count == width && csv_lacks_corner(csv)) {
        at = (TripletColumns){at.document + 1, at.word + 1, at.count + 1};
        width++;
    }
    Column *counts = allocate(1, sizeof *counts);
    Buffer room = {0};
    DecimalPattern spelling = {0};
    uint64_t values = 0;
    size_t padded_width = csv->count;
    bool has_told_of_notes = false;
    for (bool more = !has_header || csv_next(csv); more; more = csv_next(csv)) {
        if (!has_width(csv, width, padded_width, &has_told_of_notes))
            csv_fail(csv, "the row has %zu field%s, not a document, a word and a count", csv->count,
                     plural(csv->count));
        uint32_t document = name_in(csv, at.document, &grid->rows.names, &room),
                 word = name_in(csv, at.word, &grid->columns.names, &room);
        grid_add(grid, document, word, take_cell(counts, grid, csv->fields[at.count], csv->line));
        note_decimals(&spelling, csv->fields[at.count]);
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
