#include "filter/where.h"

#include <float.h>
#include <math.h>

#include "base/error.h"

// The results of comparing a cell with a value, as bits. A cell that is a whole month may have
// several, beside one of its days. A cell that cannot be compared has none.
enum { BELOW = 1, EQUAL = 2, ABOVE = 4, UNEQUAL = BELOW | ABOVE };
enum { VALUES_SHOWN = 8 };

typedef struct {
    const char *spelled;
    char *name, *value;
    unsigned accepted; // the results of a comparison that meet the condition
} Condition;

static char *copy_normal(const char *text, size_t length) {
    Buffer copy = {0};
    return normal_name((Field){(char *)text, length}, &copy).text;
}

static Condition parse_condition(const char *text) {
    static const struct {
        const char *sign;
        unsigned accepted;
    } signs[] = {{"!=", UNEQUAL}, {"<=", BELOW | EQUAL}, {">=", ABOVE | EQUAL}, {"==", EQUAL},
                 {"=", EQUAL},    {"<", BELOW},          {">", ABOVE}};
    // The column's name has at least one character, which may be a sign.
    for (const char *at = *text ? text + 1 : text; *at; at++)
        for (size_t i = 0; i < COUNT_OF(signs); i++) {
            size_t length = strlen(signs[i].sign);
            if (strncmp(at, signs[i].sign, length) == 0)
                return (Condition){text, copy_normal(text, (size_t)(at - text)),
                                   copy_normal(at + length, strlen(at + length)),
                                   signs[i].accepted};
        }
    fail_usage("--where wants COLUMN=VALUE, or != < <= > >= in place of =, not '%s'", text);
}

static void condition_free(Condition *condition) {
    free(condition->name);
    free(condition->value);
}

void check_conditions(const TextList *conditions) {
    for (size_t i = 0; i < conditions->count; i++) {
        Condition condition = parse_condition(conditions->items[i]);
        condition_free(&condition);
    }
}

static bool is_ordering(const Condition *condition) {
    return condition->accepted != EQUAL && condition->accepted != UNEQUAL;
}

// ---- Reading the condition's value as the column is read ----

typedef struct {
    const Condition *condition;
    Names texts;  // the column's distinct values, less the missing ones
    size_t *rows; // how many rows have each
    ColumnType type;
    Scale scale; // on which the value and the cells are compared
    double number;
    Date date;
    bool is_spelled_so; // some cell is the value to the letter
} Comparison;

// On a command line 1.200 is a decimal, unless the column sets its thousands apart so.
static bool read_value_as_number(Comparison *comparison) {
    const char *value = comparison->condition->value;
    const ColumnType *type = &comparison->type;
    bool follows_column =
        type->notation == NOTATION_DECIMAL_COMMA && (type->has_points || strchr(value, ','));
    return read_number_as(follows_column ? NOTATION_DECIMAL_COMMA : NOTATION_DECIMAL_POINT, value,
                          &comparison->number);
}

// 1/2/2021 is read in the column's order. If the column has none, it must have one reading.
static bool read_value_as_date(Comparison *comparison) {
    const Condition *condition = comparison->condition;
    const ColumnType *type = &comparison->type;
    if (type->has_order && read_date_as(type->notation, condition->value, &comparison->date))
        return true;
    Date other;
    bool has_day_first = read_date_as(NOTATION_DMY, condition->value, &comparison->date),
         has_month_first = read_date_as(NOTATION_MDY, condition->value, &other);
    if (has_day_first && has_month_first && !other.is_dotted &&
        other.period.start != comparison->date.period.start)
        fail_usage("in --where '%s' the day could come first or the month; write it as YYYY-MM-DD",
                   condition->spelled);
    if (!has_day_first)
        comparison->date = other;
    return has_day_first || has_month_first ||
           (type->notation >= NOTATION_SECONDS &&
            read_date_as(type->notation, condition->value, &comparison->date));
}

// Digits that are dates keep their order as numbers. So a number is compared with them as it
// stands, unless it is a coarser date, such as a year.
static ColumnUse use_for_value(const char *value, const Names *texts) {
    Date date;
    bool is_date =
        read_date_as(NOTATION_DMY, value, &date) || read_date_as(NOTATION_MDY, value, &date);
    if (!read_number_as(NOTATION_NUMBER, value, &(double){0}))
        return is_date ? USE_DATES : USE_QUANTITIES;
    for (size_t i = 0; is_date && i < texts->count; i++)
        if (names_length(texts, i) == strlen(value))
            return USE_NUMBERS;
    return is_date ? USE_QUANTITIES : USE_NUMBERS;
}

// A spreadsheet shows 0.15 as 15%, so a fraction may be meant so.
static void warn_of_fraction_among_percents(const Comparison *comparison) {
    const Condition *condition = comparison->condition;
    if (comparison->texts.count && strchr(names_text(&comparison->texts, 0), '%') &&
        !strchr(condition->value, '%') && comparison->number != 0 && fabs(comparison->number) < 1)
        warning("'%.60s' has percentages, so --where '%s' compares them with %g%%; end the value "
                "with %% to make it plain",
                condition->name, condition->spelled, comparison->number);
}

static void choose_scale(Comparison *comparison, const MetadataTable *metadata, size_t column) {
    const Condition *condition = comparison->condition;
    ColumnType *type = &comparison->type;
    ColumnUse use = use_for_value(condition->value, &comparison->texts);
    *type = metadata_column_type(metadata, column, &comparison->texts, use);
    comparison->is_spelled_so =
        names_find(&comparison->texts, condition->value, strlen(condition->value)) != NO_NAME;
    if (type->is_given && type->notation == NOTATION_TEXT)
        return;
    // A date with a remark after it, as in 20200331_140309_A, is somebody's name for a thing.
    Date date;
    bool has_remark = is_date_notation(type->notation) &&
                      read_date_as(type->notation, condition->value, &date) && date.remark_length;
    if ((type->is_undecided || has_remark) && !is_ordering(condition) && comparison->is_spelled_so)
        return;
    if (is_date_notation(type->notation) && read_value_as_date(comparison)) {
        if (type->is_undecided)
            fail_undecided(condition->name, names_text(&comparison->texts, 0));
        comparison->scale = SCALE_DATES;
    } else if (!is_date_notation(type->notation) && read_value_as_number(comparison)) {
        comparison->scale = SCALE_NUMBERS;
    } else if (is_ordering(condition) && type->scale != SCALE_TEXT) {
        fail("'%.60s' has %s, which --where '%s' cannot compare with '%.60s'", condition->name,
             type->scale == SCALE_DATES ? "dates" : "numbers", condition->spelled,
             condition->value);
    } else if (is_ordering(condition) && use == USE_DATES && !comparison->is_spelled_so &&
               read_value_as_date(comparison)) {
        comparison->scale = SCALE_DATES;
    }
    if (comparison->scale == SCALE_NUMBERS)
        warn_of_fraction_among_percents(comparison);
    if (comparison->scale != SCALE_TEXT && !(use == USE_NUMBERS && type->is_digits))
        announce_doubt(type);
}

// ---- Comparing ----

static unsigned result_of(int order) {
    return order < 0 ? BELOW : order ? ABOVE : EQUAL;
}

static bool is_digits(const char *text) {
    return !text[strspn(text, "0123456789")];
}

// Where the column has the value to the letter, 1.1 is not 1.10. Long ids differ in digits that a
// double does not hold.
static unsigned compare_numbers(const Comparison *comparison, size_t i) {
    const char *text = names_text(&comparison->texts, i), *value = comparison->condition->value;
    double number = comparison->type.values[i];
    if (isnan(number) || number != comparison->number)
        return isnan(number) ? 0 : number < comparison->number ? BELOW : ABOVE;
    if (strlen(text) > DBL_DIG && is_digits(text) && is_digits(value))
        return result_of(strverscmp(text + strspn(text, "0"), value + strspn(value, "0")));
    if (is_ordering(comparison->condition) || !comparison->is_spelled_so ||
        are_one_level(&comparison->type, text, value))
        return EQUAL;
    warning("--where '%s' takes '%.60s' for another value; to make them one give --meta-type "
            "'%.60s=number'",
            comparison->condition->spelled, text, comparison->condition->name);
    return UNEQUAL;
}

// Clocks are compared as they stand, unless both say what zone they are in.
static unsigned compare_dates(const Comparison *comparison, size_t i) {
    Date date;
    if (!is_date_notation(comparison->type.notation) ||
        !read_date_as(comparison->type.notation, names_text(&comparison->texts, i), &date))
        return 0;
    double shift = comparison->date.zone - date.zone;
    Period cell = date.period, value = comparison->date.period;
    if (!isnan(shift) && shift != 0)
        cell = date_of_seconds((cell.start + shift) * SECONDS_A_DAY).period;
    return (cell.start < value.start ? BELOW : 0U) | (cell.end > value.end ? ABOVE : 0U) |
           (cell.start < value.end && cell.end > value.start ? EQUAL : 0U);
}

// A word among numbers, as X among the chromosomes, is at least not equal to one. A word for
// "unknown" is not even that.
static unsigned compare(const Comparison *comparison, size_t i) {
    const char *text = names_text(&comparison->texts, i);
    if (comparison->scale == SCALE_TEXT)
        return result_of(strcmp(text, comparison->condition->value));
    unsigned results =
        (comparison->scale == SCALE_DATES ? compare_dates : compare_numbers)(comparison, i);
    if (results || is_ordering(comparison->condition) || comparison->type.scale != SCALE_TEXT)
        return results;
    return strcmp(text, comparison->condition->value) == 0 ? EQUAL : UNEQUAL;
}

static void warn_of_byte_order(const Comparison *comparison) {
    const Condition *condition = comparison->condition;
    for (size_t i = 0; i < comparison->texts.count; i++) {
        const char *text = names_text(&comparison->texts, i);
        if (result_of(strcmp(text, condition->value)) !=
            result_of(strverscmp(text, condition->value))) {
            warning("--where '%s' compares text byte by byte, so '%.60s' is %s '%.60s'",
                    condition->spelled, text,
                    strcmp(text, condition->value) < 0 ? "below" : "above", condition->value);
            return;
        }
    }
}

// For each distinct value, whether it meets the condition. The caller frees the result.
static bool *compare_all(const Comparison *comparison) {
    const Condition *condition = comparison->condition;
    bool *meets = allocate(comparison->texts.count, sizeof *meets);
    size_t undecided = 0;
    const char *example = NULL;
    for (size_t i = 0; i < comparison->texts.count; i++) {
        unsigned results = compare(comparison, i);
        meets[i] = results && !(results & ~condition->accepted);
        if (meets[i] || (results ? !(results & condition->accepted) : condition->accepted == EQUAL))
            continue;
        undecided += comparison->rows[i];
        example = example ? example : names_text(&comparison->texts, i);
    }
    if (undecided)
        warning("--where '%s' cannot be decided for %zu row%s, with a value such as '%.60s'; %s "
                "left out",
                condition->spelled, undecided, plural(undecided), example,
                undecided == 1 ? "it is" : "they are");
    if (comparison->scale == SCALE_TEXT && is_ordering(condition) && !comparison->type.is_given)
        warn_of_byte_order(comparison);
    return meets;
}

static void warn_of_no_match(const Comparison *comparison, const char *path) {
    Buffer values = {0};
    for (size_t i = 0; i < comparison->texts.count && i <= VALUES_SHOWN; i++)
        buffer_format(&values, i < VALUES_SHOWN ? "%s'%.60s'" : "%sand more", i ? ", " : "",
                      names_text(&comparison->texts, i));
    warning("no row of %s meets --where '%s'; that column has %s", path,
            comparison->condition->spelled, values.size ? buffer_text(&values) : "no values");
    buffer_free(&values);
}

// For each row, whether it meets the condition. A missing value is neither below nor above any
// other, and equals only its own spelling. The caller frees the result.
static bool *test_rows(const MetadataTable *metadata, size_t column, const Condition *condition) {
    const SmallTable *table = &metadata->table;
    Comparison comparison = {condition, .rows = allocate(table->rows, sizeof(size_t))};
    uint32_t *codes = allocate(table->rows, sizeof *codes);
    bool *holds = allocate(table->rows, sizeof *holds), is_ever_met = false;
    for (size_t row = 0; row < table->rows; row++) {
        Field cell = small_table_cell(table, row, column);
        bool is_equal = strcmp(cell.text, condition->value) == 0;
        codes[row] = NO_NAME;
        if (metadata->documents[row] == NO_NAME)
            continue;
        if (is_missing(cell))
            holds[row] = is_equal ? condition->accepted & EQUAL : condition->accepted == UNEQUAL;
        else
            comparison.rows[codes[row] = names_add(&comparison.texts, cell.text, cell.length)]++;
    }
    choose_scale(&comparison, metadata, column);
    bool *meets = compare_all(&comparison);
    for (size_t row = 0; row < table->rows; row++)
        is_ever_met |= holds[row] |= codes[row] != NO_NAME && meets[codes[row]];
    if (!is_ever_met)
        warn_of_no_match(&comparison, table->path);
    column_type_free(&comparison.type);
    names_free(&comparison.texts);
    free(comparison.rows);
    free(codes);
    free(meets);
    return holds;
}

// ---- Choosing ----

typedef struct {
    size_t column;
    bool is_equality;
    bool *holds; // for each row
} Test;

static bool passes(const Test *tests, size_t count, size_t row) {
    for (const Test *own = tests; own < tests + count; own++) {
        bool holds = own->holds[row];
        for (const Test *other = tests; own->is_equality && other < tests + count; other++)
            holds |= other->is_equality && other->column == own->column && other->holds[row];
        if (!holds)
            return false;
    }
    return true;
}

bool *choose_rows(const MetadataTable *metadata, const TextList *conditions) {
    Test *tests = allocate(conditions->count, sizeof *tests);
    for (size_t i = 0; i < conditions->count; i++) {
        Condition condition = parse_condition(conditions->items[i]);
        size_t column = metadata_column(metadata, condition.name);
        tests[i] =
            (Test){column, condition.accepted == EQUAL, test_rows(metadata, column, &condition)};
        condition_free(&condition);
    }
    bool *chosen = allocate(metadata->table.rows, sizeof *chosen);
    for (size_t row = 0; row < metadata->table.rows; row++)
        chosen[row] = metadata->documents[row] != NO_NAME && passes(tests, conditions->count, row);
    for (size_t i = 0; i < conditions->count; i++)
        free(tests[i].holds);
    free(tests);
    return chosen;
}

bool *choose_documents(const char *path, const MetadataOptions *options, const TextList *conditions,
                       const Names *documents) {
    Condition first = conditions->count ? parse_condition(conditions->items[0]) : (Condition){0};
    MetadataTable metadata = metadata_read(path, options, documents, first.name);
    bool *rows = choose_rows(&metadata, conditions),
         *chosen = allocate(documents->count, sizeof *chosen),
         *has_row = allocate(documents->count, sizeof *has_row);
    size_t without_row = documents->count;
    for (size_t row = 0; row < metadata.table.rows; row++) {
        uint32_t document = metadata.documents[row];
        if (document == NO_NAME)
            continue;
        without_row -= !has_row[document];
        has_row[document] = true;
        chosen[document] |= rows[row];
    }
    if (without_row)
        warning("%s has no row for %zu of the %zu documents, which are dropped",
                metadata.table.path, without_row, documents->count);
    metadata_free(&metadata);
    condition_free(&first);
    free(rows);
    free(has_row);
    return chosen;
}
