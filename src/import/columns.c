#include "import/columns.h"

#include "base/error.h"

static void keep_first(Fault *fault, Field field, size_t line, const char *objection) {
    if (!fault->text && objection)
        *fault = (Fault){line, copy_text(field.text), objection};
}

void note_odd_cell(Column *column, const Grid *grid, Field field, Cell cell, size_t line) {
    column->texts += cell.kind == CELL_TEXT;
    if (cell.kind == CELL_TEXT)
        keep_first(&column->fault, field, line, "is not a number");
    if (cell.kind == CELL_MISSING)
        keep_first(&column->fault, field, line,
                   "is missing or infinite; a count must be a number, or blank for zero");
    if (cell.kind == CELL_NUMBER)
        keep_first(&column->fault, field, line, objection_to(grid, cell.value));
    if (cell.signs & SIGN_DOUBTFUL)
        keep_first(&column->decimal_fault, field, line, objection_to(grid, cell.value / 1000));
}

static void stop_at_earliest(const Grid *grid, const Column *columns, size_t count,
                             const bool *kept, const Names *names, bool decimal) {
    const Fault *earliest = NULL;
    size_t at = 0;
    for (size_t c = 0; c < count; c++) {
        const Fault *fault = decimal ? &columns[c].decimal_fault : &columns[c].fault;
        if ((kept && !kept[c]) || !fault->text || (earliest && earliest->line <= fault->line))
            continue;
        earliest = fault;
        at = c;
    }
    if (!earliest)
        return;
    if (!kept)
        fail("%s:%zu: '%.40s' %s", grid->path, earliest->line, earliest->text, earliest->objection);
    fail("%s:%zu: in column %zu%s%.60s, '%.40s' %s; if the column holds no counts, --ignore leaves "
         "it out",
         grid->path, earliest->line, at + 1, names->count ? ", " : "",
         names->count ? names_text(names, at) : "", earliest->text, earliest->objection);
}

static void correct_doubtful(CellWalk *block, void *divisor) {
    for (size_t i = 0; i < block->count; i++)
        if (block->values[i] < 0)
            block->values[i] /= *(double *)divisor;
}

void settle_numbers(Grid *grid, const Column *columns, size_t count, const bool *kept,
                    const Names *names, char delimiter) {
    stop_at_earliest(grid, columns, count, kept, names, false);
    unsigned signs = 0;
    for (size_t c = 0; c < count; c++)
        signs |= !kept || kept[c] ? columns[c].signs : 0;
    bool decimal = doubtful_marks_are_decimal(signs, "\0.,"[grid->options->decimal + 1], delimiter,
                                              grid -> path);
    if (decimal)
        stop_at_earliest(grid, columns, count, kept, names, true);
    if (signs & SIGN_DOUBTFUL)
        cells_change(&grid->cells, correct_doubtful, &(double){decimal ? -1000 : -1});
}

void columns_free(Column *columns, size_t count) {
    for (size_t c = 0; c < count; c++) {
        free(columns[c].fault.text);
        free(columns[c].decimal_fault.text);
    }
    free(columns);
}

CsvReader *open_delimited(Lines *lines, const ImportOptions *options) {
    return csv_reader_open(
        lines, guess_dialect(lines, dialect_from_options(options->delimiter, options->quote),
                             USUAL_DELIMITERS " "));
}
