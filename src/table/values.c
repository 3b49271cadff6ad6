#include "table/values.h"

#include <strings.h>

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

// Besides words, these are the marks of pandas, SQL, SPSS, Stata and spreadsheets' failed formulas,
// and the terms of the sequence archives, which QIIME's tables use.
bool is_unknown(const char *text) {
    bool is_stata_code = text[0] == '.' && text[1] >= 'a' && text[1] <= 'z' && !text[2];
    return is_stata_code || strncasecmp(text, "missing:", strlen("missing:")) == 0 ||
           field_is((Field){(char *)text, strlen(text)},
                    ".|-|?|na|n/a|n.a.|nan|nat|nd|n.d.|null|none|unknown|missing|not applicable|"
                    "not available|not collected|not provided|restricted access|<NA>|\\N|"
                    "0000-00-00|0000-00-00 00:00:00|#NULL!|#DIV/0!|#VALUE!|#NUM!|#REF!");
}

// A fourth decimal leaves no doubt that the point is a decimal mark.
void add_unambiguous_number(Buffer *text, double number) {
    size_t start = text->size;
    buffer_format(text, "%.15g", number);
    if (read_cell((Field){buffer_text(text) + start, text->size - start}).signs & SIGN_DOUBTFUL)
        buffer_add_byte(text, '0');
}
