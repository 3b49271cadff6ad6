#include "table/dates.h"

#include <ctype.h>
#include <math.h>
#include <time.h>

#include "base/utf8.h"

// ---- The calendar ----

enum { SECONDS_AN_HOUR = 3600 };
static const double DAYS_A_YEAR = 365.2425;

// A unit is a fixed number of either seconds or months.
static const struct {
    const char *name, *format;
    int seconds, months;
} UNITS[CALENDAR_UNITS] = {
    [UNIT_HOUR] = {"hour", "%Y-%m-%d %H:%M", .seconds = SECONDS_AN_HOUR},
    [UNIT_DAY] = {"day", "%Y-%m-%d", .seconds = SECONDS_A_DAY},
    [UNIT_MONTH] = {"month", "%Y-%m", .months = 1},
    [UNIT_YEAR] = {"year", "%Y", .months = 12},
};

const char *calendar_unit_name(CalendarUnit unit) {
    return UNITS[unit].name;
}

double years_of_days(double days) {
    return 1970 + days / DAYS_A_YEAR;
}

double days_of_years(double years) {
    return (years - 1970) * DAYS_A_YEAR;
}

// The nudge keeps a full hour, which is no exact fraction of a day, out of the hour before it.
static double whole_seconds(double days) {
    return floor(days * SECONDS_A_DAY + 1e-4);
}

static struct tm calendar_of(double days) {
    struct tm parts = {0};
    gmtime_r(&(time_t){(time_t)whole_seconds(days)}, &parts);
    return parts;
}

// A month or a day that is out of range counts on into the next.
static double days_of(int year, int month, int day) {
    struct tm parts = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    return (double)timegm(&parts) / SECONDS_A_DAY;
}

static Period months_from(int year, int month, int count) {
    return (Period){days_of(year, month, 1), days_of(year, month + count, 1)};
}

Period calendar_period(CalendarStep step, double days) {
    if (UNITS[step.unit].seconds) {
        double width = (double)UNITS[step.unit].seconds * step.count,
               start = floor(whole_seconds(days) / width) * width;
        return (Period){start / SECONDS_A_DAY, (start + width) / SECONDS_A_DAY};
    }
    struct tm parts = calendar_of(days);
    int width = UNITS[step.unit].months * step.count,
        months = 12 * (parts.tm_year + 1900) + parts.tm_mon;
    return months_from(0, 1 + months - months % width, width);
}

void add_date(Buffer *text, CalendarUnit unit, double days) {
    enum { ROOM = 40 };
    struct tm parts = calendar_of(days);
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" // the formats are those of the table above
    text->size += strftime(buffer_room(text, ROOM), ROOM, UNITS[unit].format, &parts);
#pragma GCC diagnostic pop
}

// Every moment is made here, from whole milliseconds, so that two spellings of one are equal.
static Period moment_at(double seconds) {
    double days = round(seconds * 1000) / 1000 / SECONDS_A_DAY;
    return (Period){days, nextafter(days, HUGE_VAL)};
}

Date date_of_seconds(double seconds) {
    return (Date){moment_at(seconds), .zone = 0, .short_year = -1};
}

Date date_of_serial(double serial) {
    double days = serial - SERIAL_OF_1970;
    return (Date){days == floor(days) ? (Period){days, days + 1}
                                      : moment_at(round(days * SECONDS_A_DAY)),
                  .zone = NAN, .short_year = -1};
}

// ---- Cutting a text into the parts of a date ----

// English, German, French, Spanish, Italian, Portuguese and Dutch. Three letters or more of a name
// stand for it.
static const char *const MONTH_NAMES[] = {
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février fevrier febrero febbraio fevereiro februari",
    "march märz maerz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro"};

static const char WEEKDAY_NAMES[] = "monday tuesday wednesday thursday friday saturday sunday "
                                    "montag dienstag mittwoch donnerstag freitag samstag sonntag "
                                    "lundi mardi mercredi jeudi vendredi samedi dimanche "
                                    "lunes martes miércoles jueves viernes sábado domingo "
                                    "lunedì martedì mercoledì giovedì venerdì sabato domenica "
                                    "segunda terça quarta quinta sexta feira "
                                    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag";

// These stand between the parts. A season's months depend on the hemisphere, so it is passed over.
static const char FILLERS[] =
    "spring summer fall autumn winter "
    "st nd rd th er º t at of the on de del um den le à · 年 月 日 년 월 일";

// Whether a word of the list, which spaces separate, is `word`, or may be shortened to it.
static bool is_listed(const char *list, const char *word, size_t shortest) {
    size_t wanted = strlen(word);
    for (size_t length; *list; list += length + (list[length] == ' ')) {
        length = strcspn(list, " ");
        if ((wanted == length || (wanted >= shortest && wanted < length)) &&
            strncmp(list, word, wanted) == 0)
            return true;
    }
    return false;
}

static int month_named(const char *word) {
    for (size_t m = 0; m < COUNT_OF(MONTH_NAMES); m++)
        if (is_listed(MONTH_NAMES[m], word, 3))
            return (int)m + 1;
    return 0;
}

typedef struct {
    int value, digits;
    char before; // the mark just before it
} Number;

typedef struct {
    Number numbers[3]; // besides those of the time
    size_t count;
    int month, last_month; // by name, from 1; a journal's issue may have two
    int quarter, week;
    double seconds, zone; // NaN if there is no time, or no zone
    size_t remark_length;
} Parts;

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static bool is_letter(char byte) {
    return (unsigned char)byte >= 0x80 || isalpha((unsigned char)byte);
}

// Takes up to `most` digits.
static Number take_number(const char **at, int most) {
    Number number = {0};
    for (; number.digits < most && is_digit(**at); number.digits++)
        number.value = 10 * number.value + *(*at)++ - '0';
    return number;
}

static const char *after_spaces(const char *at) {
    while (*at == ' ' || strncmp(at, "\xe2\x80\xaf", 3) == 0) // ICU has a narrow one before PM
        at += *at == ' ' ? 1 : 3;
    return at;
}

// Takes AM or PM, and returns its first letter in lower case; or 0.
static char take_half_of_day(const char **at) {
    const char *start = after_spaces(*at);
    char half = (char)tolower((unsigned char)*start);
    if (half != 'a' && half != 'p')
        return 0;
    const char *rest = start + 1 + (start[1] == '.');
    if (tolower((unsigned char)*rest) != 'm' || is_letter(rest[1]))
        return 0;
    *at = rest + 1;
    return half;
}

// Takes Z, UTC, +01:00, GMT-0500 and the like. Names such as CST mean several zones, so tell none.
static double take_zone(const char **at) {
    const char *rest = after_spaces(*at);
    size_t letters = strspn(rest, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    bool is_utc = (letters == 1 && *rest == 'Z') ||
                  (letters == 3 && (strncmp(rest, "UTC", 3) == 0 || strncmp(rest, "GMT", 3) == 0));
    if (is_utc || (letters >= 2 && letters <= 4 && strchr("TZK", rest[letters - 1]) &&
                   strncmp(rest, "OCT", 3) != 0 && strncmp(rest, "SEPT", 4) != 0))
        *at = rest += letters;
    if ((*rest != '+' && *rest != '-') || !is_digit(rest[1]))
        return is_utc ? 0 : NAN;
    int sign = *rest++ == '-' ? -1 : 1, hours = take_number(&rest, 2).value;
    rest += *rest == ':';
    int minutes = take_number(&rest, 2).value;
    *at = rest;
    return sign * (hours + minutes / 60.0) / 24;
}

// Takes a time of day, if one starts here. It may have other marks than colons, or none, only where
// it is due, as after a T.
static bool take_time(const char **at, bool is_due, Parts *parts) {
    const char *rest = *at;
    int hour = take_number(&rest, 2).value, minute = 0;
    char mark = (char)(is_due && *rest && strchr(".-h", *rest) ? *rest : ':');
    bool has_minutes = *rest == mark ? is_digit(rest[1]) : is_due && is_digit(*rest);
    double second = 0;
    if (has_minutes) {
        rest += *rest == mark;
        minute = take_number(&rest, 2).value;
        rest += *rest == mark;
        second = take_number(&rest, 2).value;
        if ((*rest == '.' || *rest == ',') && is_digit(rest[1]))
            for (double place = 0.1; is_digit(*++rest);
                 place /= 10) // NOLINT(*FloatLoopCounter,cert-flp30-c)
                second += place * (*rest - '0');
    }
    char half = take_half_of_day(&rest);
    if (!(has_minutes || half || is_due) || hour > 23 || minute > 59 || second >= 61)
        return false;
    if (half && hour <= 12)
        hour = hour % 12 + (half == 'p' ? 12 : 0);
    parts->seconds = hour * SECONDS_AN_HOUR + minute * 60 + fmin(second, 59.999);
    parts->zone = take_zone(&rest);
    *at = rest;
    return true;
}

// Takes a run of letters. False if it is no word that a date may have.
static bool take_word(const char **at, Parts *parts, Buffer *room) {
    const char *start = *at;
    while (is_letter(**at))
        ++*at;
    room->size = 0;
    utf8_add_folded(start, (size_t)(*at - start), room);
    const char *word = buffer_text(room);
    // Weeks and months follow their year, as in 2020M03. Before it, W1 and M1 are a wave and a
    // mouse.
    bool follows_year = parts->count == 1;
    if (is_digit(**at) && (strcmp(word, "q") == 0 || (strcmp(word, "w") == 0 && follows_year)))
        return (*(*word == 'q' ? &parts->quarter : &parts->week) = take_number(at, 2).value) > 0;
    if (is_digit(**at) && strcmp(word, "m") == 0 && follows_year)
        return (parts->month = take_number(at, 2).value) > 0;
    int month = month_named(word);
    if (month) {
        bool ends_span = parts->month && start[-1] != ' ' && start[-1] != ',';
        *(ends_span ? &parts->last_month : &parts->month) = month;
        return true;
    }
    return is_listed(FILLERS, word, SIZE_MAX) || is_listed(WEEKDAY_NAMES, word, 2);
}

static bool is_complete(const Parts *parts) {
    return parts->count + (parts->month > 0) == 3 || parts->numbers[0].digits == 8;
}

// After a whole date, hours, minutes and seconds are a time in any spelling: 14.03.09 or 140309.
// Fewer digits may be the number of a sample.
static bool is_time_due(const Parts *parts, const char *at, char before) {
    size_t digits = strspn(at, "0123456789");
    bool has_seconds = digits == strlen("140309") ||
                       (digits == 2 && strspn(at, "0123456789.-") >= strlen("14.03.09"));
    return is_complete(parts) && (before == 'T' || (has_seconds && strchr(" _", before)) ||
                                  (at[digits] == 'h' && is_digit(at[digits + 1])));
}

// Whatever follows a whole date and its time is a remark, such as the name of the zone.
static bool cut_into_parts(const char *text, Parts *parts) {
    enum { MOST_DIGITS = 8 };
    Buffer room = {0};
    const char *at = text + (*text == '['); // as logs and chats have it
    bool is_date = is_digit(*at) || is_letter(*at);
    while (is_date && *at && (isnan(parts->seconds) || !is_complete(parts))) {
        char before = (char)(at > text ? at[-1] : '\0');
        if (is_letter(*at)) {
            is_date = take_word(&at, parts, &room);
        } else if (!is_digit(*at)) {
            is_date = strchr(" ,-/.':_()", *at++) != NULL;
        } else if (!isnan(parts->seconds) ||
                   !take_time(&at, is_time_due(parts, at, before), parts)) {
            Number number = take_number(&at, MOST_DIGITS);
            number.before = before;
            size_t more = strspn(at, "0123456789"); // the hour, its minutes and its seconds
            if (more == 2 || more == 4 || more == 6)
                take_time(&at, true, parts);
            is_date = parts->count < COUNT_OF(parts->numbers) && !is_digit(*at);
            if (is_date)
                parts->numbers[parts->count++] = number;
        }
    }
    buffer_free(&room);
    parts->remark_length = strlen(at + strspn(at, " .]"));
    return is_date;
}

// ---- What the parts mean ----

static bool is_year(Number number) {
    return number.digits == 4 && number.value >= 1000;
}

// Returns 0 for what is no year.
static int full_year(Number year, Date *date) {
    if (year.digits != 2)
        return is_year(year) ? year.value : 0;
    date->short_year = year.value;
    return FIRST_SHORT_YEAR + (year.value + 100 - FIRST_SHORT_YEAR % 100) % 100;
}

static bool set_months(Date *date, Number year, int month, int count) {
    int full = full_year(year, date);
    date->period = months_from(full, month, count);
    return full && month >= 1 && month <= 12;
}

static bool set_day(Date *date, Number year, int month, Number day) {
    if (!set_months(date, year, month, 1) || day.digits > 2 || day.value < 1)
        return false;
    double start = date->period.start + day.value - 1, month_end = date->period.end;
    date->period = (Period){start, start + 1};
    return start < month_end;
}

// The first week of ISO 8601 is that of 4 January, from its Monday. 1970 began on a Thursday.
static bool set_week(Date *date, Number year, int week) {
    double fourth = days_of(year.value, 1, 4),
           start = 7 * floor((fourth + 3) / 7) - 3 + 7 * (week - 1);
    date->period = (Period){start, start + 7};
    return is_year(year) && start + 3 < days_of(year.value + 1, 1, 1);
}

static bool read_digits_alone(Number all, Date *date) {
    if (all.digits == 8)
        return set_day(date, (Number){all.value / 10000, .digits = 4}, all.value / 100 % 100,
                       (Number){all.value % 100, .digits = 2});
    if (all.digits == 6)
        return set_months(date, (Number){all.value / 100, .digits = 4}, all.value % 100, 1);
    return is_year(all) && set_months(date, all, 1, 12);
}

// Mar-19 is a month as a spreadsheet shows it, but Mar 19 is a day with no year.
static bool read_with_month_name(const Parts *parts, DateOrder order, Date *date) {
    const Number *n = parts->numbers;
    if (parts->count == 1)
        return (is_year(n[0]) || n[0].before == '-' || n[0].before == '\'') &&
               set_months(date, n[0], parts->month,
                          parts->last_month ? (parts->last_month + 12 - parts->month) % 12 + 1 : 1);
    bool is_year_first = is_year(n[0]) || (order == YEAR_FIRST && !is_year(n[1]));
    bool has_last_day = parts->count == 3 && is_year(n[0]) && n[2].before == '-'; // 2020 Jun 15-21
    return (parts->count == 2 || has_last_day) && !parts->last_month &&
           set_day(date, n[!is_year_first], parts->month, n[is_year_first]);
}

static bool read_three_numbers(const Number *n, DateOrder order, Date *date) {
    if (is_year(n[0]))
        return n[1].digits <= 2 && set_day(date, n[0], n[1].value, n[2]);
    date->has_order = true;
    date->is_dotted = n[1].before == '.' || n[2].before == '.';
    bool is_padded = n[0].digits == 2 && n[1].digits == 2;
    // 1.2.10 is a version, and 1-2-10 or 1_2_10 the name of a sample.
    if (!is_year(n[2]) &&
        (n[1].before != n[2].before || !strchr(is_padded ? "/-." : "/", n[1].before)))
        return false;
    Number year = n[order == YEAR_FIRST ? 0 : 2], month = n[order == MONTH_FIRST ? 0 : 1],
           day = n[order == DAY_FIRST     ? 0
                   : order == MONTH_FIRST ? 1
                                          : 2];
    return month.digits <= 2 && set_day(date, year, month.value, day);
}

static bool read_parts(const Parts *parts, DateOrder order, Date *date) {
    const Number *n = parts->numbers;
    if (parts->quarter || parts->week)
        return parts->count == 1 && !parts->month && is_year(n[0]) && parts->quarter <= 4 &&
               (parts->week ? set_week(date, n[0], parts->week)
                            : set_months(date, n[0], 3 * parts->quarter - 2, 3));
    if (parts->month)
        return read_with_month_name(parts, order, date);
    if (parts->count == 3)
        return read_three_numbers(n, order, date);
    if (parts->count == 1)
        return !n[0].before && read_digits_alone(n[0], date);
    // 2020.5 is a number, and 2020_1 the name of a batch.
    Number year = n[!is_year(n[0])], month = n[is_year(n[0])];
    return parts->count == 2 && !n[0].before && is_year(year) && month.digits <= 2 &&
           (strchr("-/", n[1].before) || (unsigned char)n[1].before >= 0x80 ||
            (n[1].before == '.' && month.digits == 2)) &&
           set_months(date, year, month.value, 1);
}

bool parse_date(const char *text, DateOrder order, Date *date) {
    Parts parts = {.seconds = NAN, .zone = NAN};
    *date = (Date){.short_year = -1};
    if (!cut_into_parts(text, &parts) || !read_parts(&parts, order, date))
        return false;
    date->zone = parts.zone;
    date->remark_length = parts.remark_length;
    if (isnan(parts.seconds))
        return true;
    bool is_day = date->period.end == date->period.start + 1;
    date->period = moment_at(date->period.start * SECONDS_A_DAY + parts.seconds);
    return is_day;
}
