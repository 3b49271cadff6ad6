#include "plot/input_table.h"

#include <inttypes.h>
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

uint32_t add_shown_topic(Names *topics, const char *name) {
    uint64_t number;
    char text[sizeof "Topic " + NUMBER_ROOM] = {0};
    if (!is_topic_label(name, &number))
        return names_add(topics, name, strlen(name));
    return names_add(topics, text, (size_t)snprintf(text, sizeof text, "Topic %" PRIu64, number));
}

uint32_t add_topic_in(TableReader *table, size_t column, Names *topics) {
    Field name = name_in(table, column);
    if (topics->count > MOST_TOPICS)
        lines_fail(table->lines, "more topics than the limit of %d", MOST_TOPICS);
    uint64_t number;
    if (!parse_count(name.text, name.length, &number) || !number || number > MOST_TOPICS)
        return add_shown_topic(topics, name.text);
    char label[sizeof "topic" + NUMBER_ROOM];
    snprintf(label, sizeof label, "topic%" PRIu64, number);
    return add_shown_topic(topics, label);
}

// Where some topics have names, a label's number could be another topic's position.
unsigned topic_colour(const Names *topics, size_t position) {
    uint64_t number = 0, own = 0;
    for (size_t k = 0; k < topics->count; k++) {
        if (!is_topic_label(names_text(topics, k), &number) || !number)
            return palette_colour(position);
        own = k == position ? number : own;
    }
    return palette_colour(own - 1);
}

const char *topic_title(const TopicTitles *titles, const Names *topics, size_t position) {
    const char *name = names_text(topics, position);
    uint32_t k = find_topic(&titles->topics, name);
    return k == NO_NAME ? name : texts_at(&titles->titles, k).text;
}
