#include "filter/where.h"

#include <float.h>

#include "base/error.h"
#include "base/number.h"
#include "table/metadata.h"

// The results of comparing a cell with a value, as bits.
enum { BELOW = 1, EQUAL = 2, ABOVE = 4, INCOMPARABLE = 8 };
enum { VALUES_SHOWN = 8 };

typedef struct {
    const char *spelled;
    Field name, value; // the name of the column has no terminator
    unsigned accepted; // the results of a comparison that meet the condition
    bool is_number;
    double number;
    size_t column;
} Condition;

static Field trimmed_field(const char *text, size_t length) {
    return trimmed((Field){(char *)text, length});
}

static bool is_ordering(const Condition *condition) {
    return condition->accepted != EQUAL && !(condition->accepted & INCOMPARABLE);
}

static Condition parse_condition(const char *text) {
    static const struct {
        const char *sign;
        unsigned accepted;
    } signs[] = {{"!=", BELOW | ABOVE | INCOMPARABLE},
                 {"<=", BELOW | EQUAL},
                 {">=", ABOVE | EQUAL},
                 {"==", EQUAL},
                 {"=", EQUAL},
                 {"<", BELOW},
                 {">", ABOVE}};
    // The column's name has at least one character, which may be a sign.
    for (const char *at = *text ? text + 1 : text; *at; at++)
        for (size_t i = 0; i < COUNT_OF(signs); i++) {
            size_t length = strlen(signs[i].sign);
            if (strncmp(at, signs[i].sign, length) != 0)
                continue;
            Condition found = {text, trimmed_field(text, (size_t)(at - text)),
                               trimmed_field(at + length, strlen(at + length)),
                               .accepted = signs[i].accepted};
            found.is_number = parse_real(found.value.text, found.value.length, &found.number);
            return found;
        }
    fail_usage("--where wants COLUMN=VALUE, or != < <= > >= in place of =, not '%s'", text);
}

void check_conditions(const TextList *conditions) {
    for (size_t i = 0; i < conditions->count; i++)
        parse_condition(conditions->items[i]);
}

// Numbers are compared as numbers, so that 1 is 1.0, and other values byte by byte, which puts
// dates such as 2020-01-31 in order. A missing value, or a word beside a number, is neither below
// nor above.
static bool meets(const Condition *condition, Field cell) {
    cell = trimmed(cell);
    Field value = condition->value;
    int order = memcmp(cell.text, value.text, smaller(cell.length, value.length));
    if (!order)
        order = (cell.length > value.length) - (cell.length < value.length);
    double number;
    bool is_date = strspn(cell.text, "0123456789") == 4 && cell.text[4] == '-';
    bool are_numbers = condition->is_number && parse_real(cell.text, cell.length, &number);
    // Long ids differ in digits that a double does not hold.
    if (are_numbers && (is_ordering(condition) || smaller(cell.length, value.length) <= DBL_DIG))
        order = (number > condition->number) - (number < condition->number);
    else if (order && (is_missing(cell) || (condition->is_number && !is_date)))
        return condition->accepted & INCOMPARABLE;
    return condition->accepted & (order < 0 ? BELOW : order ? ABOVE : EQUAL);
}

static bool row_is_chosen(const SmallTable *table, size_t row, const Condition *conditions,
                          size_t count) {
    for (const Condition *own = conditions; own < conditions + count; own++) {
        Field cell = small_table_cell(table, row, own->column);
        bool holds = meets(own, cell);
        for (const Condition *other = conditions; !holds && other < conditions + count; other++)
            holds = own->accepted == EQUAL && other->accepted == EQUAL &&
                    other->column == own->column && meets(other, cell);
        if (!holds)
            return false;
    }
    return true;
}

static void warn_if_never_met(const SmallTable *table, const Condition *condition) {
    for (size_t row = 0; row < table->rows; row++)
        if (meets(condition, small_table_cell(table, row, condition->column)))
            return;
    Names seen = {0};
    Buffer values = {0};
    for (size_t row = 0; row < table->rows && seen.count <= VALUES_SHOWN; row++) {
        Field cell = small_table_cell(table, row, condition->column);
        size_t before = seen.count;
        if (names_add(&seen, cell.text, cell.length) == before)
            buffer_format(&values, before < VALUES_SHOWN ? "%s'%.60s'" : "%sand more",
                          before ? ", " : "", cell.text);
    }
    warning("no row of %s meets --where '%s'; that column has %s", table->path, condition->spelled,
            buffer_text(&values));
    names_free(&seen);
    buffer_free(&values);
}

bool *choose_documents(const char *path, const TextList *conditions, const Names *documents) {
    Condition *parsed = allocate(conditions->count, sizeof *parsed);
    MetadataTable metadata = {0};
    if (!conditions->count)
        metadata = metadata_read(path, documents, NULL);
    for (size_t i = 0; i < conditions->count; i++) {
        parsed[i] = parse_condition(conditions->items[i]);
        Buffer name = {0};
        buffer_add(&name, parsed[i].name.text, parsed[i].name.length);
        if (!i)
            metadata = metadata_read(path, documents, buffer_text(&name));
        parsed[i].column = metadata_column(&metadata, buffer_text(&name));
        buffer_free(&name);
        warn_if_never_met(&metadata.table, &parsed[i]);
    }
    bool *chosen = allocate(documents->count, sizeof *chosen);
    bool *has_row = allocate(documents->count, sizeof *has_row);
    size_t without_row = documents->count;
    for (size_t row = 0; row < metadata.table.rows; row++) {
        uint32_t document = metadata.documents[row];
        if (document == NO_NAME)
            continue;
        without_row -= !has_row[document];
        has_row[document] = true;
        chosen[document] |= row_is_chosen(&metadata.table, row, parsed, conditions->count);
    }
    if (without_row)
        warning("%s has no row for %zu of the %zu documents, which are dropped",
                metadata.table.path, without_row, documents->count);
    metadata_free(&metadata);
    free(has_row);
    free(parsed);
    return chosen;
}
