#include "table/values.h"

#include <math.h>

#include "base/number.h"
#include "table/field.h"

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
