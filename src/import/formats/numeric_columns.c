#include "import/formats/numeric_columns.h"

#include "base/error.h"
#include "base/escape.h"
#include "base/number.h"

enum { LONGEST = 64 };

// The length of a mark that can only group digits: a space of some width, or an apostrophe.
static size_t grouping_length(const char *text, size_t left) {
    static const char *const marks[] = {
        " ", "'", "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89", "\xe2\x80\x99"};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (strlen(marks[i]) <= left && memcmp(text, marks[i], strlen(marks[i])) == 0)
            return strlen(marks[i]);
    return 0;
}

// Drops `mark` from the first `end` bytes, where it must stand before every third digit.
static bool ungroup(char *text, size_t end, char mark) {
    size_t start = *text == '-' || *text == '+', kept = start, groups = 0;
    if (!memchr(text, mark, end))
        return true;
    for (size_t at = start; at < end; at++) {
        if ((text[at] == mark) != ((end - at) % 4 == 0))
            return false;
        if (text[at] == mark)
            groups++;
        else
            text[kept++] = text[at];
    }
    memmove(text + kept, text + end, strlen(text + end) + 1);
    return groups && kept - start > 3 * groups && text[start] != '0';
}

// Leaves plain decimal notation in `text`, and returns the signs; or ~0 if it is no number.
static unsigned simplify(char *text) {
    char *point = strrchr(text, '.'), *comma = strrchr(text, ',');
    char *last = point && (!comma || point > comma) ? point : comma;
    if (!last)
        return ungroup(text, strlen(text), ' ') ? 0 : ~0U;
    char mark = *last, other = mark == '.' ? ',' : '.';
    bool alone = !strchr(text, other) && !strchr(text, ' '), repeated = strchr(text, mark) != last;
    char trial[LONGEST + 1];
    memcpy(trial, text, sizeof trial);
    if (alone && strspn(last + 1, "0123456789") == 3 && ungroup(trial, strlen(trial), mark)) {
        memcpy(text, trial, sizeof trial);
        if (repeated)
            return mark == '.' ? SIGN_DECIMAL_COMMA : SIGN_DECIMAL_POINT;
        return mark == '.' ? SIGN_DOUBTFUL_POINT : SIGN_DOUBTFUL_COMMA;
    }
    *last = '.';
    if (repeated || !ungroup(text, (size_t)(last - text), (char)(strchr(text, ' ') ? ' ' : other)))
        return ~0U;
    return mark == '.' ? SIGN_DECIMAL_POINT : SIGN_DECIMAL_COMMA;
}

Cell read_marked_cell(Field field) {
    const Cell text_cell = {CELL_TEXT, 0, 0};
    field = trimmed(field);
    if (field.length == 3 && memcmp(field.text, "0.0", 3) == 0)
        return (Cell){CELL_NUMBER, SIGN_DECIMAL_POINT, 0};
    if (!field.length || field_is(field, "-"))
        return (Cell){CELL_BLANK, 0, 0}; // accounting's zero
    if (field_is(field, "NA|N/A|#N/A|NaN|-NaN|null|Inf|-Inf|+Inf|Infinity|-Infinity"))
        return (Cell){CELL_MISSING, 0, 0};
    bool is_percent = field.text[field.length - 1] == '%';
    field = trimmed((Field){field.text, field.length - is_percent});
    char text[LONGEST + 1] = {0};
    if (field.length > LONGEST)
        return text_cell;
    for (size_t at = 0, length = 0; at < field.length; length++) {
        size_t mark = (field.text[at] >= '0' && field.text[at] <= '9')
                          ? 0
                          : grouping_length(field.text + at, field.length - at);
        text[length] = (char)(mark ? ' ' : field.text[at]);
        at += larger(mark, 1);
    }
    Cell cell = {CELL_NUMBER, simplify(text), 0};
    if (cell.signs == ~0U || !parse_real(text, strlen(text), &cell.value))
        return text_cell;
    if (is_percent)
        cell.value /= 100;
    return cell;
}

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
    size_t escapes, strangers;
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
            *(tells || (at[1] && strchr("tnr", at[1])) ? &found->escapes : &found->strangers) += 1;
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
    if (found.strangers || !(has_our_header ? found.escapes : found.telling))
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
