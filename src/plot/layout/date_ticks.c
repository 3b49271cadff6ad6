#include "plot/layout/date_ticks.h"

// From the finest up. The last has room for every date, since years have four digits.
static const CalendarStep STEPS[] = {
    {UNIT_HOUR, 1},   {UNIT_HOUR, 3},   {UNIT_HOUR, 6},   {UNIT_HOUR, 12},   {UNIT_DAY, 1},
    {UNIT_DAY, 2},    {UNIT_DAY, 4},    {UNIT_DAY, 7},    {UNIT_DAY, 14},    {UNIT_DAY, 21},
    {UNIT_MONTH, 1},  {UNIT_MONTH, 2},  {UNIT_MONTH, 3},  {UNIT_MONTH, 6},   {UNIT_YEAR, 1},
    {UNIT_YEAR, 2},   {UNIT_YEAR, 5},   {UNIT_YEAR, 10},  {UNIT_YEAR, 20},   {UNIT_YEAR, 50},
    {UNIT_YEAR, 100}, {UNIT_YEAR, 200}, {UNIT_YEAR, 500}, {UNIT_YEAR, 1000}, {UNIT_YEAR, 5000}};

// Two ticks give an axis its scale, so they are drawn however narrow it is.
enum { GAP_LETTERS = 2, FEWEST_TICKS = 2, MOST_TICKS = 100 };

// A date that has been turned into years and back may be off by this many days.
static const double ROUNDING = 1e-6;

static void add_tick(DateTicks *ticks, CalendarUnit unit, double days) {
    Buffer label = {0};
    add_date(&label, unit, days);
    ticks->positions[names_add(&ticks->labels, label.bytes, label.size)] = years_of_days(days);
    buffer_free(&label);
}

// Stops at MOST_TICKS.
static DateTicks ticks_at(CalendarStep step, Period days) {
    DateTicks ticks = {.positions = allocate(MOST_TICKS, sizeof(double))};
    for (Period period = calendar_period(step, days.start);
         period.start <= days.end && ticks.labels.count < MOST_TICKS;
         period = calendar_period(step, period.end))
        if (period.start >= days.start)
            add_tick(&ticks, step.unit, period.start);
    return ticks;
}

static bool labels_fit(const DateTicks *ticks, Range years, double letters) {
    size_t count = ticks->labels.count;
    if (count <= FEWEST_TICKS || count == MOST_TICKS)
        return count <= FEWEST_TICKS;
    double share = (ticks->positions[1] - ticks->positions[0]) / (years.high - years.low);
    return share * letters >= (double)(names_length(&ticks->labels, 0) + GAP_LETTERS);
}

DateTicks date_ticks(Range years, double letters) {
    Period days = {days_of_years(years.low) - ROUNDING, days_of_years(years.high) + ROUNDING};
    DateTicks ticks = ticks_at(STEPS[0], days);
    for (size_t i = 1; i < COUNT_OF(STEPS) && !labels_fit(&ticks, years, letters); i++) {
        date_ticks_free(&ticks);
        ticks = ticks_at(STEPS[i], days);
    }
    if (!ticks.labels.count)
        add_tick(&ticks, UNIT_HOUR, days_of_years(years.low));
    return ticks;
}

void date_ticks_free(DateTicks *ticks) {
    names_free(&ticks->labels);
    free(ticks->positions);
}
