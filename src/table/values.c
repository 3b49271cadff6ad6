#include "table/values.h"

#include <math.h>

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

static const double SECONDS_A_DAY = 86400, DAYS_A_YEAR = 365.2425;

static const char *const DATE_FORMATS[] = {
    "%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%m/%d/%Y", "%d/%m/%Y", "%m-%d-%Y", "%d-%m-%Y", "%b %d, %Y",
    "%b %d %Y", "%d %b %Y", "%d-%b-%Y", "%Y-%m",    "%Y/%m",    "%m/%Y",    "%b %Y",    "%Y.%m.%d"};

bool is_unknown(const char *text) {
    return field_is((Field){(char *)text, strlen(text)},
                    ".|-|?|na|n/a|nan|nat|nd|null|none|unknown|missing|not applicable|"
                    "not available|not collected|not provided");
}

struct tm date_of_days(double days) {
    struct tm date;
    gmtime_r(&(time_t){(time_t)(floor(days) * SECONDS_A_DAY)}, &date);
    return date;
}

double days_of_date(struct tm date) {
    return (double)timegm(&date) / SECONDS_A_DAY;
}

double years_of_days(double days) {
    return 1970 + days / DAYS_A_YEAR;
}

// A time of day may follow. Its zone is ignored, so that a document keeps the day that it shows.
static bool parse_date(const char *text, const char *format, double *days) {
    struct tm date = {.tm_mday = 1};
    const char *rest = strptime(text, format, &date);
    if (!rest || date.tm_year + 1900 < 1000)
        return false;
    if (*rest && !(strchr(" T", *rest) && strptime(rest + 1, "%H:%M", &date)))
        return false;
    *days = days_of_date(date);
    return date_of_days(*days).tm_mday == date.tm_mday; // There is no 30 February.
}

static bool read_dates(const Names *texts, const char *format, double *values) {
    bool has_date = false;
    for (size_t i = 0; i < texts->count; i++) {
        if (is_unknown(names_text(texts, i)))
            values[i] = NAN;
        else if (parse_date(names_text(texts, i), format, &values[i]))
            has_date = true;
        else
            return false;
    }
    return has_date;
}

// Commas separate thousands if each has three digits after it, unless semicolons between the cells
// show that the table comes from where the comma is the decimal mark.
static bool commas_are_decimal(const Names *texts, char delimiter) {
    for (size_t i = 0; i < texts->count; i++) {
        const char *text = names_text(texts, i), *comma = strchr(text, ',');
        if (comma && (strspn(comma + 1, "0123456789") != 3 || text[*text == '-'] == '0'))
            return true;
    }
    return delimiter == ';';
}

// Returns whether there is a number, and nothing but numbers and unknowns.
static bool read_numbers(const Names *texts, char delimiter, double *values) {
    bool is_decimal = commas_are_decimal(texts, delimiter), has_number = false, has_other = false;
    Buffer plain = {0};
    for (size_t i = 0; i < texts->count; i++) {
        plain.size = 0;
        for (const char *at = names_text(texts, i); *at; at++)
            if (*at != ',' || is_decimal)
                buffer_add_byte(&plain, (char)(*at == ',' ? '.' : *at));
        if (parse_real(buffer_text(&plain), plain.size, &values[i])) {
            has_number = true;
        } else {
            values[i] = NAN;
            has_other |= !is_unknown(names_text(texts, i));
        }
    }
    buffer_free(&plain);
    return has_number && !has_other;
}

Scale read_quantities(const Names *texts, char delimiter, double *values) {
    if (read_numbers(texts, delimiter, values))
        return SCALE_NUMBERS;
    Scale scale = SCALE_NONE;
    size_t size = texts->count * sizeof *values;
    double *days = allocate(texts->count, sizeof *days);
    for (size_t f = 0; f < COUNT_OF(DATE_FORMATS); f++) {
        if (!read_dates(texts, DATE_FORMATS[f], days))
            continue;
        if (scale == SCALE_NONE)
            scale = SCALE_DATES;
        else if (memcmp(values, days, size) != 0)
            scale = SCALE_AMBIGUOUS_DATES;
        memcpy(values, days, size);
    }
    free(days);
    return scale;
}
