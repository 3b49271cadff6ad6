#include "table/variable.h"

#include <math.h>

#include "base/error.h"
#include "base/number.h"

static char *column_title(const SmallTable *table, size_t column) {
    Buffer title = {0};
    if (table->header && table->header[column].length)
        buffer_add_text(&title, table->header[column].text);
    else
        buffer_format(&title, "column %zu", column + 1);
    return buffer_text(&title);
}

Variable variable_read(const MetadataTable *metadata, const char *column, const Names *documents) {
    const SmallTable *table = &metadata->table;
    size_t position = metadata_column(metadata, column);
    Variable variable = {column_title(table, position), .documents = documents->count,
                         .codes = allocate(documents->count, sizeof *variable.codes)};
    memset(variable.codes, 0xff, documents->count * sizeof *variable.codes); // NO_NAME
    for (size_t row = 0; row < table->rows; row++) {
        Field cell = small_table_cell(table, row, position);
        uint32_t document = metadata->documents[row];
        if (document == NO_NAME || is_missing(cell))
            continue;
        uint32_t code = names_add(&variable.texts, cell.text, cell.length),
                 earlier = variable.codes[document];
        if (earlier != NO_NAME && earlier != code)
            fail("%s gives '%.60s' two values of '%.60s': '%.60s' and '%.60s'; keep one row for "
                 "each document",
                 table->path, names_text(documents, document), variable.name,
                 names_text(&variable.texts, earlier), cell.text);
        variable.codes[document] = code;
    }
    if (!variable.texts.count)
        fail("%s has no value of '%.60s' for any document", table->path, variable.name);
    variable.values = allocate(variable.texts.count, sizeof *variable.values);
    variable.scale = read_quantities(&variable.texts, table->delimiter, variable.values);
    if (!is_quantity(&variable))
        warn_of_similar_labels(&variable.texts, table->path);
    for (size_t i = 0; is_quantity(&variable) && i < documents->count; i++)
        if (variable.codes[i] != NO_NAME && isnan(variable.values[variable.codes[i]]))
            variable.codes[i] = NO_NAME;
    return variable;
}

void variable_free(Variable *variable) {
    names_free(&variable->texts);
    free(variable->name);
    free(variable->values);
    free(variable->codes);
}

double variable_position(const Variable *variable, uint32_t code) {
    double value = variable->values[code];
    return variable->scale == SCALE_DATES ? years_of_days(value) : value;
}

void require_quantity(const Variable *variable, const char *option) {
    if (is_quantity(variable))
        return;
    const Names *texts = &variable->texts;
    if (variable->scale == SCALE_AMBIGUOUS_DATES)
        fail("'%.60s' has dates such as '%.60s', where the day could come first or the month; "
             "write them as YYYY-MM-DD",
             variable->name, names_text(texts, 0));
    size_t odd = 0;
    while (odd + 1 < texts->count &&
           (!isnan(variable->values[odd]) || is_unknown(names_text(texts, odd))))
        odd++;
    fail("%s needs numbers, or dates that are all written in one way, and '%.60s' has '%.60s'",
         option, variable->name, names_text(texts, odd));
}

static int compare_codes(const void *left, const void *right, void *context) {
    const Variable *variable = context;
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    if (is_quantity(variable) && variable->values[a] != variable->values[b])
        return variable->values[a] < variable->values[b] ? -1 : 1;
    return strverscmp(names_text(&variable->texts, a), names_text(&variable->texts, b));
}

void variable_sort(Variable *variable) {
    size_t total = variable->texts.count, count = 0;
    uint32_t *order = allocate(total, sizeof *order), *renamed = allocate(total, sizeof *renamed);
    for (size_t i = 0; i < variable->documents; i++)
        if (variable->codes[i] != NO_NAME && !renamed[variable->codes[i]]++)
            order[count++] = variable->codes[i];
    qsort_r(order, count, sizeof *order, compare_codes, variable);
    Names texts = {0};
    double *values = allocate(count, sizeof *values);
    for (size_t i = 0; i < count; i++) {
        double value = variable->values[order[i]];
        if (!i || !is_quantity(variable) || value != values[texts.count - 1])
            values[names_add_from(&texts, &variable->texts, order[i])] = value;
        renamed[order[i]] = (uint32_t)texts.count - 1;
    }
    for (size_t i = 0; i < variable->documents; i++)
        if (variable->codes[i] != NO_NAME)
            variable->codes[i] = renamed[variable->codes[i]];
    names_free(&variable->texts);
    free(variable->values);
    variable->texts = texts;
    variable->values = values;
    free(order);
    free(renamed);
}

// Gathers numbers and dates into ranges of a round width.

// Values serve as groups if they are few, or if a table can still show them and each has several
// documents. Otherwise the narrowest ranges are taken that meet the same test.
enum { FEW_LEVELS = 12, MOST_LEVELS = 250, MOST_RANGES = 40, DOCUMENTS_A_LEVEL = 4 };

typedef enum { UNIT_NUMBER, UNIT_DAY, UNIT_MONTH, UNIT_YEAR } Unit;
static const char *const UNIT_NAMES[] = {"", "day", "month", "year"};

typedef struct {
    Unit unit;
    double width; // of numbers, or in years
} Step;

static double range_start(Step step, double value) {
    // The nudge keeps 0.3 out of the range below it, though 0.3 / 0.1 is less than 3 in binary.
    if (step.unit == UNIT_NUMBER)
        return floor(value / step.width + 1e-9) * step.width + 0.0;
    if (step.unit == UNIT_DAY)
        return floor(value);
    struct tm date = date_of_days(value);
    date.tm_mday = 1;
    if (step.unit == UNIT_YEAR) {
        date.tm_mon = 0;
        date.tm_year -= (int)fmod(date.tm_year + 1900, step.width);
    }
    return days_of_date(date);
}

static void name_range(Step step, double start, Buffer *name) {
    name->size = 0;
    if (step.unit == UNIT_NUMBER) {
        buffer_format(name, "%.15g", start);
        return;
    }
    struct tm date = date_of_days(start);
    buffer_format(name, "%d", date.tm_year + 1900);
    if (step.unit != UNIT_YEAR)
        buffer_format(name, "-%02d", date.tm_mon + 1);
    if (step.unit == UNIT_DAY)
        buffer_format(name, "-%02d", date.tm_mday);
}

static size_t count_ranges(const Variable *variable, Step step, size_t enough) {
    size_t count = 0;
    double last = NAN;
    for (size_t i = 0; i < variable->texts.count && count < enough; i++) {
        double start = range_start(step, variable->values[i]);
        count += start != last;
        last = start;
    }
    return count;
}

// After a day and a month, widths go 1, 2, 5, 10 and so on.
static Step choose_step(const Variable *variable, size_t most) {
    static const double ROUND[] = {1, 2, 5};
    bool is_dated = variable->scale == SCALE_DATES;
    for (Unit unit = UNIT_DAY; is_dated && unit < UNIT_YEAR; unit++)
        if (count_ranges(variable, (Step){unit, 1}, most + 1) <= most)
            return (Step){unit, 1};
    const double *values = variable->values;
    double span = values[variable->texts.count - 1] / (double)most - values[0] / (double)most;
    for (int power = is_dated ? 0 : (int)floor(log10(fmax(span, 1e-300)));; power++)
        for (size_t i = 0; i < COUNT_OF(ROUND); i++) {
            Step step = {is_dated ? UNIT_YEAR : UNIT_NUMBER, ROUND[i] * pow(10, power)};
            if (count_ranges(variable, step, most + 1) <= most)
                return step;
        }
}

static Step parse_step(const Variable *variable, const char *text) {
    require_quantity(variable, "--step");
    bool is_dated = variable->scale == SCALE_DATES;
    for (Unit unit = UNIT_DAY; is_dated && unit <= UNIT_YEAR; unit++)
        if (strcmp(text, UNIT_NAMES[unit]) == 0)
            return (Step){unit, 1};
    double width;
    if (!parse_real(text, strlen(text), &width) || width <= 0 ||
        (is_dated && width != floor(width)))
        fail_usage("'%.60s' has %s, not '%.60s'", variable->name,
                   is_dated ? "dates, so --step is day, month, year or a whole number of years"
                            : "numbers, so --step is a positive number",
                   text);
    return (Step){is_dated ? UNIT_YEAR : UNIT_NUMBER, width};
}

static void apply_step(Variable *variable, Step step) {
    Names texts = {0};
    Buffer name = {0};
    uint32_t *ranges = allocate(variable->texts.count, sizeof *ranges);
    for (size_t i = 0; i < variable->texts.count; i++) {
        double start = range_start(step, variable->values[i]);
        name_range(step, start, &name);
        ranges[i] = names_add(&texts, name.bytes, name.size);
        variable->values[ranges[i]] = start; // That value has been read, since ranges[i] <= i.
    }
    for (size_t i = 0; i < variable->documents; i++)
        if (variable->codes[i] != NO_NAME)
            variable->codes[i] = ranges[variable->codes[i]];
    names_free(&variable->texts);
    variable->texts = texts;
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
    if (!is_quantity(variable) || distinct <= smaller(most, MOST_LEVELS))
        return;
    Step chosen = choose_step(variable, smaller(larger(3, documents / 10), MOST_RANGES));
    apply_step(variable, chosen);
    note("'%.60s' has %zu values, so they go in ranges of %g%s%s%s, named by their starts; --step "
         "sets another width",
         variable->name, distinct, chosen.width, chosen.unit ? " " : "", UNIT_NAMES[chosen.unit],
         chosen.unit && chosen.width > 1 ? "s" : "");
}
