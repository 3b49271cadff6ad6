// Dates as people and programs spell them, and the periods of the calendar. A moment is a number of
// days since 1970, as the writer's own clock showed it, so that a document keeps its day.
#ifndef TTS_TABLE_DATES_H
#define TTS_TABLE_DATES_H

#include <stdbool.h>

#include "base/buffer.h"

enum { SECONDS_A_DAY = 86400, SERIAL_OF_1970 = 25569 };

// A day covers all of its hours, and a month all of its days. A time of day is a single moment.
typedef struct {
    double start, end; // the end is just outside it
} Period;

typedef struct {
    Period period;
    double zone;          // how many days its clock is ahead of UTC, or NaN if it does not say
    int short_year;       // the year as it was written, if that had two digits; or -1
    bool has_order;       // it would be another date, or none, in another DateOrder
    bool is_dotted;       // as in 31.03.2020, where the day is first by every custom
    size_t remark_length; // of what ends the text and is passed over, as _A in 20200331_140309_A
} Date;

// How three numbers are read, unless the first is a year of four digits.
typedef enum { DAY_FIRST, MONTH_FIRST, YEAR_FIRST, DATE_ORDERS } DateOrder;

// A year of two digits lies in the century that starts here.
enum { FIRST_SHORT_YEAR = 1950 };

// A date may have a weekday, a month's name, a time and a zone, and may lack its day. It may be a
// year alone, a quarter (2020-Q1), a week (2020-W05), or digits alone (202003, 20200331).
bool parse_date(const char *text, DateOrder order, Date *date);

// The moment so many seconds after the start of 1970, in UTC.
Date date_of_seconds(double seconds);

// The day, or with a fraction the moment, that a spreadsheet's serial number stands for.
Date date_of_serial(double serial);

double years_of_days(double days); // 1970.0 is the start of that year
double days_of_years(double years);

// So many units of the calendar. To add a unit, give it a row in the table of dates.c.
typedef enum { UNIT_HOUR, UNIT_DAY, UNIT_MONTH, UNIT_YEAR, CALENDAR_UNITS } CalendarUnit;
typedef struct {
    CalendarUnit unit;
    int count;
} CalendarStep;

const char *calendar_unit_name(CalendarUnit unit);

// The step that holds a moment, where steps are counted from the year 0, or for hours and days from
// 1970. The moment must lie within some thousands of years from now.
Period calendar_period(CalendarStep step, double days);

// Appends a moment, down to that unit, as ISO 8601 has it: 2020, 2020-03, 2020-03-31.
void add_date(Buffer *text, CalendarUnit unit, double days);

#endif
