#include "import/formats/delimited.h"

#include "base/error.h"
#include "base/escape.h"

// Whether the doubtful numbers of a file with these signs have a decimal mark. `decimal` is what
// the user says the mark is, or 0. Stops with an error where the file does not settle it.
static bool doubtful_marks_are_decimal(unsigned signs, char decimal, char delimiter,
                                       const char *source) {
    unsigned doubtful = signs & SIGN_DOUBTFUL;
    char mark = doubtful == SIGN_DOUBTFUL_COMMA ? ',' : '.';
    if (decimal)
        signs |= decimal == '.' ? SIGN_DECIMAL_POINT : SIGN_DECIMAL_COMMA;
    bool point = signs & SIGN_DECIMAL_POINT, comma = signs & SIGN_DECIMAL_COMMA;
    if ((point && comma) || doubtful == SIGN_DOUBTFUL)
        fail("%s: its numbers use both the point and the comma in ways that %s; spell them all "
             "alike",
             source, decimal ? "--decimal does not explain" : "contradict each other");
    if (!doubtful)
        return false;
    if (point || comma)
        return mark == (point ? '.' : ',');
    if (signs & SIGN_BARE_LARGE)
        return true; // a file that groups digits would have grouped those
    if ((signs & SIGN_BARE_SMALL) && (mark == ',' || delimiter == ';'))
        return false;
    fail("%s: a number like 1%c000 could be one or a thousand here; say what the decimal mark is "
         "with --decimal point or --decimal comma",
         source, mark);
}

typedef struct {
    size_t escapes, others;
    size_t telling; // \t may as well begin \textbf, and so is not among these
} Backslashes;

static void count_backslashes(const Names *names, Backslashes *found) {
    if (!names->count || !memchr(names->text.bytes, '\\', names->text.size))
        return;
    for (size_t i = 0; i < names->count; i++) {
        const char *name = names_text(names, i);
        for (const char *at = name; (at = strchr(at, '\\')); at += at[1] ? 2 : 1) {
            bool tells = at[1] == '\\' || (at == name && starts_formula(at + 1)) ||
                         strncmp(at, ESCAPED_QUOTE, strlen(ESCAPED_QUOTE)) == 0;
            found->telling += tells;
            *(tells || (at[1] && strchr("tnr", at[1])) ? &found->escapes : &found->others) += 1;
        }
    }
}

static void unescape_names(Names *names, const char *source) {
    Names plain = {0};
    DistinctNames distinct = {.names = &plain};
    for (size_t i = 0; i < names->count; i++) {
        char *name = copy_text(names_text(names, i));
        add_distinct(&distinct, (Field){name, unescape(name, strlen(name))});
        free(name);
    }
    distinct_names_finish(&distinct, source);
    names_free(names);
    *names = plain;
}

void undo_own_escapes(Grid *grid, bool has_our_header) {
    Backslashes found = {0};
    count_backslashes(&grid->rows.names, &found);
    count_backslashes(&grid->columns.names, &found);
    if (found.others || !(has_our_header ? found.escapes : found.telling))
        return;
    unescape_names(&grid->rows.names, grid->path);
    unescape_names(&grid->columns.names, grid->path);
}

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

bool has_width(const CsvReader *csv, size_t width, size_t padded_width, bool *has_told) {
    size_t used = csv_used_fields(csv);
    if (used <= width)
        return csv->count >= width;
    if (csv->count != padded_width || read_cell(csv->fields[width]).kind == CELL_NUMBER)
        return false;
    if (!*has_told)
        note("%s:%zu: leaving out what stands beside the table, under no head: %.60s",
             lines_name(csv->lines), csv->line, csv->fields[used - 1].text);
    return *has_told = true;
}
