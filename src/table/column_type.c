#include "table/column_type.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/error.h"
#include "base/number.h"
#include "table/values.h"

#define DIGITS "0123456789"

static void PRINTF_LIKE(2, 3) set_doubt(ColumnType *type, const char *format, ...) {
    FORMAT_MESSAGE(message, format);
    free(type->doubt);
    type->doubt = copy_text(message);
}

void announce_doubt(ColumnType *type) {
    if (type->doubt)
        warning("%s", type->doubt);
    free(type->doubt);
    type->doubt = NULL;
}

void column_type_free(ColumnType *type) {
    free(type->values);
    free(type->doubt);
}

// ---- Numbers ----

enum { LONGEST_NUMBER = 64 };

static const char *const UNITS[] = {"%", "$", "€", "£", "¥"};

// A number as it is written, so that 12% is 12. Its unit is a position in UNITS from 1, or 0.
typedef struct {
    char text[LONGEST_NUMBER + 1]; // without the unit
    size_t unit;
    Cell cell;
} Amount;

static Amount read_amount(const char *text) {
    static const char MINUS[] = "\xe2\x88\x92";
    Amount amount = {.cell.kind = CELL_TEXT};
    size_t sign = *text == '-' ? 1 : strncmp(text, MINUS, strlen(MINUS)) == 0 ? strlen(MINUS) : 0;
    Field rest = {(char *)text + sign, strlen(text + sign)};
    for (size_t u = 0; u < COUNT_OF(UNITS) && !amount.unit; u++) {
        size_t length = strlen(UNITS[u]);
        bool is_before = strncmp(rest.text, UNITS[u], length) == 0;
        if (is_before ||
            (rest.length > length && strcmp(rest.text + rest.length - length, UNITS[u]) == 0)) {
            rest = trimmed((Field){rest.text + (is_before ? length : 0), rest.length - length});
            amount.unit = u + 1;
        }
    }
    if (rest.length >= LONGEST_NUMBER || memchr(rest.text, '%', rest.length))
        return amount;
    amount.text[0] = '-';
    memcpy(amount.text + (sign > 0), rest.text, rest.length);
    amount.cell = read_cell((Field){amount.text, rest.length + (sign > 0)});
    return amount;
}

// NaN for what is no number.
static double amount_value(Amount *amount, Notation notation) {
    double value = amount->cell.value;
    if (amount->cell.kind != CELL_NUMBER)
        return NAN;
    unsigned decimal = notation == NOTATION_DECIMAL_POINT   ? SIGN_DOUBTFUL_POINT
                       : notation == NOTATION_DECIMAL_COMMA ? SIGN_DOUBTFUL_COMMA
                                                            : SIGN_DOUBTFUL;
    if (!(amount->cell.signs & decimal))
        return value;
    *strpbrk(amount->text, ".,") = '.';
    return parse_real(amount->text, strlen(amount->text), &value) ? value : NAN;
}

bool read_number_as(Notation notation, const char *text, double *number) {
    Amount amount = read_amount(text);
    *number = amount_value(&amount, notation);
    return !isnan(*number);
}

// What the spellings of a column's numbers show.
typedef struct {
    unsigned signs;
    const char *point, *comma; // a number in which that mark could set thousands apart, or NULL
    bool has_padded_point;     // such as 1.200, whose zero a program would not write beside 900
} Spellings;

static Spellings find_spellings(const Names *texts) {
    Spellings found = {0};
    for (size_t i = 0; i < texts->count; i++) {
        Amount amount = read_amount(names_text(texts, i));
        unsigned signs = amount.cell.kind == CELL_NUMBER ? amount.cell.signs : 0;
        found.signs |= signs;
        if (signs & SIGN_DOUBTFUL_COMMA && !found.comma)
            found.comma = names_text(texts, i);
        if (signs & SIGN_DOUBTFUL_POINT && !found.point)
            found.point = names_text(texts, i);
        found.has_padded_point |= signs & SIGN_DOUBTFUL_POINT && fmod(amount.cell.value, 10) == 0;
    }
    return found;
}

static unsigned decimal_marks_in(const SmallTable *table) {
    unsigned signs = 0;
    for (size_t i = 0; i < table->cell_count; i++)
        signs |= read_cell(table->cells[i]).signs;
    return signs & SIGN_DECIMAL;
}

static void doubt_mark(ColumnType *type, const char *name, const char *example) {
    bool is_point = type->notation == NOTATION_DECIMAL_POINT;
    set_doubt(type,
              "'%.60s' has numbers such as '%.60s', whose %s is taken %s; for the other reading "
              "give --meta-type '%.60s=decimal-%s'",
              name, example, strchr(example, ',') ? "comma" : "point",
              !strchr(example, ',') == is_point ? "for a decimal mark, not one of thousands"
                                                : "to set thousands apart, not decimals",
              name, is_point ? "comma" : "point");
}

// Semicolons between the cells show that a table comes from where the comma is the decimal mark.
static void choose_decimal_mark(ColumnType *type, const Spellings *found, ColumnContext context) {
    unsigned own = found->signs & SIGN_DECIMAL;
    type->notation = own == SIGN_DECIMAL         ? NOTATION_NUMBER
                     : own == SIGN_DECIMAL_COMMA ? NOTATION_DECIMAL_COMMA
                                                 : NOTATION_DECIMAL_POINT;
    if (own || !(found->point || found->comma))
        return;
    char delimiter = (char)(context.table ? context.table->delimiter : '\t');
    bool has_only_small = (found->signs & (SIGN_BARE_SMALL | SIGN_BARE_LARGE)) == SIGN_BARE_SMALL,
         is_sure = found->comma ? delimiter == ',' && !found->point
                                : !(has_only_small && found->has_padded_point);
    if (delimiter == ';') {
        unsigned others = decimal_marks_in(context.table);
        if (found->comma || others == SIGN_DECIMAL_COMMA || (!others && has_only_small))
            type->notation = NOTATION_DECIMAL_COMMA;
        is_sure = found->comma ? others == SIGN_DECIMAL_COMMA && !found->point
                               : others == SIGN_DECIMAL_POINT;
    }
    if (!is_sure)
        doubt_mark(type, context.name, found->comma ? found->comma : found->point);
}

// Numbers in different units cannot be compared, so those in a second unit are not read.
static ColumnType type_as_numbers(const Names *texts, ColumnContext context) {
    ColumnType type = {SCALE_NUMBERS, context.given,
                       .values = allocate(texts->count, sizeof(double))};
    Spellings found = find_spellings(texts);
    if (context.given != NOTATION_DECIMAL_POINT && context.given != NOTATION_DECIMAL_COMMA)
        choose_decimal_mark(&type, &found, context);
    for (size_t i = 0, unit = 0; i < texts->count; i++) {
        Amount amount = read_amount(names_text(texts, i));
        type.values[i] = amount_value(&amount, type.notation);
        type.has_points |= !isnan(type.values[i]) && strchr(names_text(texts, i), '.');
        if (!unit && !isnan(type.values[i]))
            unit = amount.unit;
        if (amount.unit && amount.unit != unit)
            type.values[i] = NAN;
    }
    return type;
}

static bool has_long_id(const Names *texts) {
    for (size_t i = 0; i < texts->count; i++)
        if (names_length(texts, i) > DBL_DIG &&
            strspn(names_text(texts, i), DIGITS) == names_length(texts, i))
            return true;
    return false;
}

// The length of a text without the .0 that a program adds to a whole number.
static size_t whole_length(const char *text) {
    size_t length = strlen(text), end = length;
    while (end && text[end - 1] == '0')
        end--;
    return end && end < length && strchr(".,", text[end - 1]) ? end - 1 : length;
}

// Versions and ids have only digits and points, so any other spelling shows a number.
static bool could_be_code(const ColumnType *type, const char *text) {
    return *text != '.' &&
           !text[strspn(text, type->notation == NOTATION_DECIMAL_COMMA ? DIGITS : DIGITS ".")];
}

// In days, and 1 for a time of day.
static double date_length(const ColumnType *type, const char *text) {
    Date date;
    return read_date_as(type->notation, text, &date) ? fmax(date.period.end - date.period.start, 1)
                                                     : 0;
}

static const char *remark_of(const ColumnType *type, const char *text) {
    Date date;
    return text + strlen(text) -
           (read_date_as(type->notation, text, &date) ? date.remark_length : 0);
}

bool are_one_level(const ColumnType *type, const char *one, const char *other) {
    if (type->scale == SCALE_DATES)
        return date_length(type, one) == date_length(type, other) &&
               strcmp(remark_of(type, one), remark_of(type, other)) == 0;
    size_t length = whole_length(one);
    return type->is_given || !could_be_code(type, one) || !could_be_code(type, other) ||
           (length == whole_length(other) && memcmp(one, other, length) == 0);
}

// ---- Dates ----

// Unless the user says that a column counts time, it can only do so between these bounds: from 1973
// for what counts from 1970, and from 1927 for serial numbers, up to 2100.
static const struct {
    const char *name;
    double per_second, least, most;
} COUNTS_OF_TIME[] = {
    {"seconds since 1970", 1, 1e8, 4.1e9},          {"milliseconds since 1970", 1e3, 1e11, 4.1e12},
    {"microseconds since 1970", 1e6, 1e14, 4.1e15}, {"nanoseconds since 1970", 1e9, 1e17, 4.1e18},
    {"a spreadsheet's serial days", 0, 1e4, 73051},
};

bool read_date_as(Notation notation, const char *text, Date *date) {
    static const double FIRST_YEAR = 1000, END_YEAR = 10000;
    if (notation < NOTATION_SECONDS) {
        Buffer whole = {0}; // pandas adds .0 to a column of years in which one is missing
        bool is_number = strspn(text, DIGITS) == whole_length(text);
        buffer_add(&whole, text, is_number ? whole_length(text) : strlen(text));
        bool is_date = parse_date(buffer_text(&whole),
                                  notation == NOTATION_MDY   ? MONTH_FIRST
                                  : notation == NOTATION_YMD ? YEAR_FIRST
                                                             : DAY_FIRST,
                                  date);
        buffer_free(&whole);
        return is_date;
    }
    double number;
    if (!read_number_as(NOTATION_NUMBER, text, &number))
        return false;
    static const double SERIAL_OF_1960 = 21916;
    double first_serial = notation == NOTATION_DAYS_1970   ? SERIAL_OF_1970
                          : notation == NOTATION_DAYS_1960 ? SERIAL_OF_1960
                                                           : 0;
    *date = notation >= NOTATION_SERIAL
                ? date_of_serial(first_serial + number)
                : date_of_seconds(number / COUNTS_OF_TIME[notation - NOTATION_SECONDS].per_second);
    double year = years_of_days(date->period.start);
    return year >= FIRST_YEAR && year < END_YEAR;
}

// How a column reads as dates in one notation.
typedef struct {
    ColumnType type;
    size_t count;             // of the texts that are dates
    const char *ordered;      // one whose reading rests on the order, or NULL
    const char *century;      // one whose century programs disagree on, or NULL
    bool is_dotted, is_short; // that of `ordered`: 31.03.2020; with a year of two digits
} DateReading;

static DateReading read_dates(const Names *texts, Notation notation) {
    enum { EXCEL_PIVOT = 30, POSIX_PIVOT = 69 };
    DateReading reading = {.type = {SCALE_DATES, notation, allocate(texts->count, sizeof(double)),
                                    .shortest = HUGE_VAL}};
    ColumnType *type = &reading.type;
    for (size_t i = 0; i < texts->count; i++) {
        const char *text = names_text(texts, i);
        Date date;
        type->values[i] = NAN;
        if (!read_date_as(notation, text, &date))
            continue;
        reading.count++;
        type->values[i] = date.period.start;
        type->shortest = fmin(type->shortest, date.period.end - date.period.start);
        type->longest = fmax(type->longest, date.period.end - date.period.start);
        if (date.short_year >= EXCEL_PIVOT && date.short_year < POSIX_PIVOT)
            reading.century = text;
        if (date.has_order && !type->has_order) {
            type->has_order = true;
            reading.ordered = text;
            reading.is_dotted = date.is_dotted;
            reading.is_short = date.short_year >= 0;
        }
    }
    return reading;
}

static bool is_rival(const DateReading *best, const DateReading *other, size_t count) {
    return other->count == best->count &&
           memcmp(other->type.values, best->type.values, count * sizeof(double)) != 0;
}

// The order in which most dates are valid. Few write a year of two digits first, and then with
// dashes, so that order is the last to be taken.
static DateReading choose_order(const Names *texts, const char *name) {
    DateReading best = read_dates(texts, NOTATION_DMY);
    for (Notation notation = NOTATION_MDY;
         notation <= NOTATION_YMD && (best.ordered || best.count < texts->count); notation++) {
        DateReading other = read_dates(texts, notation);
        if (other.count > best.count) {
            column_type_free(&best.type);
            best = other;
            continue;
        }
        if (best.ordered && is_rival(&best, &other, texts->count)) {
            if (notation == NOTATION_MDY)
                best.type.is_undecided = !best.is_dotted;
            else if (best.is_short && strchr(best.ordered, '-'))
                set_doubt(&best.type,
                          "'%.60s' has dates such as '%.60s', whose year is taken to come last; if "
                          "it is first, give --meta-type '%.60s=ymd'",
                          name, best.ordered, name);
        }
        column_type_free(&other.type);
    }
    return best;
}

static ColumnType type_as_dates(const Names *texts, ColumnContext context) {
    DateReading reading = context.given > NOTATION_DATE && context.given < NOTATION_UNKNOWN
                              ? read_dates(texts, context.given)
                              : choose_order(texts, context.name);
    if (reading.century && !reading.type.doubt)
        set_doubt(&reading.type,
                  "'%.60s' has dates such as '%.60s', whose years are taken to lie from %d to %d; "
                  "for others, write them with four digits",
                  context.name, reading.century, FIRST_SHORT_YEAR, FIRST_SHORT_YEAR + 99);
    return reading.type;
}

void fail_undecided(const char *name, const char *example) {
    fail("'%.60s' has dates such as '%.60s', where the day could come first or the month; give "
         "--meta-type '%.60s=dmy' or '%.60s=mdy', or write them as YYYY-MM-DD",
         name, example, name, name);
}

// ---- Numbers that may be dates ----

static size_t count_read(const ColumnType *type, size_t count) {
    size_t read = 0;
    for (size_t i = 0; i < count; i++)
        read += isnan(type->values[i]) ? 0 : 1;
    return read;
}

// Whether one of the name's words, as in created_at or postDate, is among `words`.
static bool has_word(const char *name, const char *words) {
    static const char LOWER[] = "abcdefghijklmnopqrstuvwxyz",
                      UPPER[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    for (size_t length; *name; name += larger(length, 1)) {
        length = strspn(name, UPPER);
        length += length > 1 ? 0 : strspn(name + length, LOWER);
        if (length && field_is((Field){(char *)name, length}, words))
            return true;
    }
    return false;
}

#define DATE_WORDS "date|dates|datetime|datum|fecha"
#define TIME_WORDS "time|timestamp|ts|utc|epoch|unix|created|updated|modified|posted|published"

typedef struct {
    Notation notation; // NOTATION_UNKNOWN if the numbers can be no dates
    const char *description;
    bool is_likely, is_possible; // they are dates unless the user says not; they merit a warning
} DigitDates;

static bool are_all_dates(const ColumnType *numbers, const Names *texts) {
    for (size_t i = 0; i < texts->count; i++)
        if (!isnan(numbers->values[i]) &&
            !read_date_as(NOTATION_YMD, names_text(texts, i), &(Date){0}))
            return false;
    return true;
}

static DigitDates find_digit_dates(const ColumnType *numbers, const Names *texts,
                                   const char *name) {
    static const double FIRST_YEAR = 1800, END_YEAR = 2100, SECONDS_TO_2000 = 946684800;
    double least = HUGE_VAL, most = -HUGE_VAL;
    for (size_t i = 0; i < texts->count; i++) {
        least = fmin(least, numbers->values[i]);
        most = fmax(most, numbers->values[i]);
    }
    if (least >= FIRST_YEAR * 1e2 && most < END_YEAR * 1e2)
        return (DigitDates){NOTATION_YMD, "years and months", true, true};
    if (least >= FIRST_YEAR * 1e4 && most < END_YEAR * 1e4)
        return (DigitDates){NOTATION_YMD, "years, months and days", true, true};
    // The digits may go on to the hour, the minute or the second. So many may also count from 1970.
    static const double TIME_PLACES[] = {1e6, 1e8, 1e10};
    for (size_t i = 0; i < COUNT_OF(TIME_PLACES); i++)
        if (least >= FIRST_YEAR * TIME_PLACES[i] && most < END_YEAR * TIME_PLACES[i] &&
            are_all_dates(numbers, texts))
            return (DigitDates){NOTATION_YMD, "years, months, days and times", true, true};
    if (least >= FIRST_YEAR && most < END_YEAR && least > floor(least) && most > floor(most))
        return (DigitDates){NOTATION_YMD, "years and months", true, true};
    if (least >= 1000 && most < END_YEAR)
        return (DigitDates){NOTATION_YMD, "years", false, false};
    for (size_t i = 0; i < COUNT_OF(COUNTS_OF_TIME); i++) {
        double per_second = COUNTS_OF_TIME[i].per_second;
        if (least >= COUNTS_OF_TIME[i].least && most < COUNTS_OF_TIME[i].most)
            return (DigitDates){
                (Notation)(NOTATION_SECONDS + i), COUNTS_OF_TIME[i].name,
                has_word(name, per_second > 0 ? DATE_WORDS "|" TIME_WORDS : DATE_WORDS),
                per_second > 0 && least >= SECONDS_TO_2000 * per_second};
    }
    return (DigitDates){NOTATION_UNKNOWN, NULL, false, false};
}

static const char *first_read(const ColumnType *type, const Names *texts) {
    size_t i = 0;
    while (i + 1 < texts->count && isnan(type->values[i]))
        i++;
    return names_text(texts, i);
}

// Recent days that are counted from 1960 or 1970 are such, when they are counted from 1900.
static bool all_precede_1970(const ColumnType *dates, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (dates->values[i] >= 0)
            return false;
    return true;
}

// Takes the numbers over, and returns either them or the dates that they stand for.
static ColumnType number_or_date(ColumnType numbers, const Names *texts, ColumnContext context) {
    DigitDates digits = find_digit_dates(&numbers, texts, context.name);
    if (digits.notation == NOTATION_UNKNOWN || !count_read(&numbers, texts->count))
        return numbers;
    const char *name = context.name, *example = first_read(&numbers, texts);
    DateReading dates = read_dates(texts, digits.notation);
    bool are_dates = dates.count == count_read(&numbers, texts->count),
         is_asked = context.use == USE_DATES || context.given == NOTATION_DATE;
    if (are_dates && (is_asked || (digits.is_likely && context.use != USE_NUMBERS))) {
        dates.type.is_digits = true;
        if (digits.notation == NOTATION_SERIAL && all_precede_1970(&dates.type, texts->count))
            set_doubt(&dates.type,
                      "'%.60s' has numbers such as %.60s, which are taken for %s, all before 1970; "
                      "for R's days give --meta-type '%.60s=days-1970', and for Stata's or SAS's "
                      "'%.60s=days-1960'",
                      name, example, digits.description, name, name);
        else if (is_asked)
            note("'%.60s' has numbers such as %.60s, which are read as %s", name, example,
                 digits.description);
        else
            set_doubt(&dates.type,
                      "'%.60s' has numbers such as %.60s, which are taken for dates, as %s; for "
                      "plain numbers give --meta-type '%.60s=number'",
                      name, example, digits.description, name);
        column_type_free(&numbers);
        return dates.type;
    }
    numbers.is_digits = are_dates && (digits.is_likely || digits.is_possible);
    if (numbers.is_digits)
        set_doubt(&numbers,
                  "'%.60s' has values such as %.60s, which are taken for plain numbers; if they "
                  "are dates, as %s, give --meta-type '%.60s=date'",
                  name, example, digits.description, name);
    column_type_free(&dates.type);
    return numbers;
}

// ---- The choice among them ----

static bool reads_all(const ColumnType *type, const Names *texts) {
    for (size_t i = 0; i < texts->count; i++)
        if (isnan(type->values[i]) && !is_unknown(names_text(texts, i)))
            return false;
    return count_read(type, texts->count) > 0;
}

static ColumnType type_as_text(const Names *texts) {
    ColumnType type = {SCALE_TEXT, NOTATION_TEXT, .values = allocate(texts->count, sizeof(double))};
    for (size_t i = 0; i < texts->count; i++)
        type.values[i] = NAN;
    return type;
}

// Seasons such as 2011-12 and 2019-20, of which only some could be months.
static bool are_spans_of_years(const ColumnType *dates, const Names *texts) {
    for (size_t i = 0; i < texts->count; i++) {
        const char *text = names_text(texts, i);
        uint64_t first, last;
        bool is_span = strlen(text) == strlen("2019-20") && strchr("-/", text[4]) &&
                       parse_count(text, 4, &first) && parse_count(text + 5, 2, &last) &&
                       (first + 1) % 100 == last;
        if (!is_span && !is_unknown(text))
            return false;
    }
    return !reads_all(dates, texts);
}

// A year alone is both a number and a date, so dates are taken only if they are more.
static ColumnType guess_type(const Names *texts, ColumnContext context) {
    ColumnType numbers = type_as_numbers(texts, context);
    if (!reads_all(&numbers, texts)) {
        ColumnType dates = type_as_dates(texts, context);
        if (count_read(&dates, texts->count) > count_read(&numbers, texts->count) &&
            !are_spans_of_years(&dates, texts)) {
            column_type_free(&numbers);
            return dates;
        }
        column_type_free(&dates);
    }
    ColumnType type = number_or_date(numbers, texts, context);
    if (type.scale == SCALE_DATES || context.use != USE_GROUPS || !has_long_id(texts))
        return type;
    column_type_free(&type);
    return type_as_text(texts);
}

ColumnType type_column(const Names *texts, ColumnContext context) {
    Notation given = context.given;
    ColumnType type = given == NOTATION_TEXT ? type_as_text(texts)
                      : given == NOTATION_UNKNOWN || given == NOTATION_DATE
                          ? guess_type(texts, context)
                      : is_date_notation(given) ? type_as_dates(texts, context)
                                                : type_as_numbers(texts, context);
    type.is_given = given != NOTATION_UNKNOWN;
    bool is_as_given = count_read(&type, texts->count) &&
                       is_date_notation(given) == is_date_notation(type.notation);
    if (type.is_given && given != NOTATION_TEXT && texts->count && !is_as_given)
        fail("'%.60s' has values such as '%.60s', which are not what its --meta-type says",
             context.name, names_text(texts, 0));
    if (!count_read(&type, texts->count))
        type.notation = NOTATION_TEXT;
    if (!reads_all(&type, texts) || type.is_undecided)
        type.scale = SCALE_TEXT;
    return type;
}
