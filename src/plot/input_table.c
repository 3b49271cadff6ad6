#include "plot/input_table.h"

#include <math.h>
#include <stdio.h>

#include "base/escape.h"
#include "base/number.h"
#include "model/topics.h"
#include "plot/layout/scales.h"

size_t column_named(const TableReader *table, const char *name) {
    for (size_t i = 0; i < table->field_count; i++)
        if (field_is(table->fields[i], name))
            return i;
    return NO_COLUMN;
}

static Field field_in(const TableReader *table, size_t column) {
    if (column >= table->field_count)
        lines_fail(table->lines, "the row has no column %zu", column + 1);
    return trimmed(table->fields[column]);
}

double number_in(const TableReader *table, size_t column) {
    Field field = field_in(table, column);
    double number;
    if (!parse_real(field.text, field.length, &number))
        lines_fail(table->lines, "'%.60s' in column %zu is not a number", field.text, column + 1);
    return number;
}

// pandas writes a missing value as an empty cell, and those at the end of a row are not counted.
double number_or_nan_in(const TableReader *table, size_t column) {
    return column >= table->field_count || is_missing(table->fields[column])
               ? NAN
               : number_in(table, column);
}

Field name_in(TableReader *table, size_t column) {
    Field field = field_in(table, column);
    field.length = unescape(field.text, field.length);
    field.text[field.length] = '\0';
    return field;
}

uint32_t add_name_in(TableReader *table, size_t column, Names *names) {
    Field name = name_in(table, column);
    return names_add(names, name.text, name.length);
}

uint32_t add_topic_number(Names *topics, size_t k) {
    char text[32] = {0};
    return names_add(topics, text, (size_t)snprintf(text, sizeof text, "Topic %zu", k + 1));
}

// The number that follows `prefix`, from 1; or 0 if the name is not of that form.
static size_t number_after(const char *name, const char *prefix) {
    size_t skipped = strlen(prefix);
    uint64_t number;
    return strncmp(name, prefix, skipped) == 0 &&
                   parse_count(name + skipped, strlen(name + skipped), &number)
               ? number
               : 0;
}

uint32_t add_topic_in(TableReader *table, size_t column, Names *topics) {
    Field name = name_in(table, column);
    size_t number = larger(number_after(name.text, "topic"), number_after(name.text, ""));
    if (topics->count > MOST_TOPICS)
        lines_fail(table->lines, "more topics than the limit of %d", MOST_TOPICS);
    return number ? add_topic_number(topics, number - 1)
                  : names_add(topics, name.text, name.length);
}

unsigned topic_colour(const Names *topics, size_t position) {
    size_t number = number_after(names_text(topics, position), "Topic ");
    return palette_colour(number ? number - 1 : position);
}

const char *topic_title(const Names *titles, const Names *topics, size_t position) {
    size_t number = number_after(names_text(topics, position), "Topic ");
    return number && number <= titles->count ? names_text(titles, number - 1)
                                             : names_text(topics, position);
}
