#include "table/steps.h"

#include <math.h>

#include "base/error.h"
#include "base/number.h"

// Values serve as groups if they are few, or if a table can still show them and each has several
// documents. Otherwise the narrowest ranges are taken that meet the same test.
enum { FEW_LEVELS = 12, MOST_LEVELS = 250, MOST_RANGES = 40, DOCUMENTS_A_LEVEL = 4 };

// The units that --step takes, from the shortest up.
static const CalendarUnit STEP_UNITS[] = {UNIT_DAY, UNIT_MONTH, UNIT_YEAR};

// No date lies this many years from the year 0, so a wider step would give the same single range.
static const double MOST_YEARS = 10000;

typedef struct {
    bool is_dated;
    CalendarUnit unit;
    double width; // of numbers, or in those units
} Step;

// CALENDAR_UNITS if the text names none.
static CalendarUnit unit_named(const char *text) {
    for (size_t i = 0; i < COUNT_OF(STEP_UNITS); i++)
        if (strcmp(text, calendar_unit_name(STEP_UNITS[i])) == 0)
            return STEP_UNITS[i];
    return CALENDAR_UNITS;
}

ColumnUse use_for_step(const char *step) {
    return !step ? USE_GROUPS : unit_named(step) == CALENDAR_UNITS ? USE_NUMBERS : USE_DATES;
}

static Period range_of(Step step, double value) {
    if (step.is_dated)
        return calendar_period((CalendarStep){step.unit, (int)fmin(step.width, MOST_YEARS)}, value);
    // The nudge keeps 0.3 out of the range below it, though 0.3 / 0.1 is less than 3 in binary.
    double start = floor(value / step.width + 1e-9) * step.width + 0.0;
    return (Period){start, start + step.width};
}

static size_t count_ranges(const Variable *variable, Step step, size_t enough) {
    size_t count = 0;
    double last = NAN;
    for (size_t i = 0; i < variable->texts.count && count < enough; i++) {
        double start = range_of(step, variable->type.values[i]).start;
        count += start != last;
        last = start;
    }
    return count;
}

// After a day and a month, widths go 1, 2, 5, 10 and so on.
static Step choose_step(const Variable *variable, size_t most) {
    static const CalendarUnit SHORT_UNITS[] = {UNIT_DAY, UNIT_MONTH};
    static const double ROUND[] = {1, 2, 5};
    bool is_dated = variable->type.scale == SCALE_DATES;
    for (size_t i = 0; is_dated && i < COUNT_OF(SHORT_UNITS); i++)
        if (count_ranges(variable, (Step){true, SHORT_UNITS[i], 1}, most + 1) <= most)
            return (Step){true, SHORT_UNITS[i], 1};
    const double *values = variable->type.values;
    double span = values[variable->texts.count - 1] / (double)most - values[0] / (double)most;
    for (int power = is_dated ? 0 : (int)floor(log10(fmax(span, 1e-300)));; power++)
        for (size_t i = 0; i < COUNT_OF(ROUND); i++) {
            Step step = {is_dated, UNIT_YEAR, ROUND[i] * pow(10, power)};
            if (count_ranges(variable, step, most + 1) <= most)
                return step;
        }
}

static Step parse_step(const Variable *variable, const char *text) {
    require_quantity(variable, "--step");
    bool is_dated = variable->type.scale == SCALE_DATES;
    if (is_dated && unit_named(text) != CALENDAR_UNITS)
        return (Step){true, unit_named(text), 1};
    double width;
    if (!parse_real(text, strlen(text), &width) || width <= 0 ||
        (is_dated && width != floor(width)))
        fail_usage("'%.60s' has %s, not '%.60s'", variable->name,
                   is_dated ? "dates, so --step is day, month, year or a whole number of years"
                            : "numbers, so --step is a positive number",
                   text);
    return (Step){is_dated, UNIT_YEAR, width};
}

// A date such as 2020 does not tell its month. Months and years differ a little in length.
static void warn_of_coarse_dates(const Variable *variable, Step step) {
    Period range = range_of(step, variable->type.values[0]);
    if (step.is_dated && variable->type.longest > 1.5 * (range.end - range.start))
        warning("'%.60s' has dates that do not tell their %s, and each counts for its first",
                variable->name, calendar_unit_name(step.unit));
}

static void apply_step(Variable *variable, Step step) {
    announce_doubt(&variable->type);
    warn_of_coarse_dates(variable, step);
    Names texts = {0};
    Buffer name = {0};
    uint32_t *ranges = allocate(variable->texts.count, sizeof *ranges);
    double *starts = allocate(variable->texts.count, sizeof *starts);
    for (size_t i = 0; i < variable->texts.count; i++) {
        double start = range_of(step, variable->type.values[i]).start;
        name.size = 0;
        if (step.is_dated)
            add_date(&name, step.unit, start);
        else
            buffer_format(&name, "%.15g", start);
        ranges[i] = names_add(&texts, name.bytes, name.size);
        starts[ranges[i]] = start;
    }
    variable_recode(variable, texts, starts, ranges);
    buffer_free(&name);
    free(ranges);
}

void variable_gather(Variable *variable, const char *step) {
    if (step) {
        apply_step(variable, parse_step(variable, step));
        return;
    }
    size_t documents = 0, distinct = variable->texts.count;
    for (size_t i = 0; i < variable->documents; i++)
        documents += variable->codes[i] != NO_NAME;
    size_t most = larger(FEW_LEVELS, documents / DOCUMENTS_A_LEVEL);
    if (!is_quantity(variable) || distinct <= smaller(most, MOST_LEVELS)) {
        variable_keep_spellings(variable);
        return;
    }
    Step chosen = choose_step(variable, smaller(larger(3, documents / 10), MOST_RANGES));
    apply_step(variable, chosen);
    note("'%.60s' has %zu values, so they go in ranges of %g%s%s%s, named by their starts; --step "
         "sets another width",
         variable->name, distinct, chosen.width, chosen.is_dated ? " " : "",
         chosen.is_dated ? calendar_unit_name(chosen.unit) : "",
         chosen.is_dated && chosen.width > 1 ? "s" : "");
}
