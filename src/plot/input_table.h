// Reads numbers, names and topics from the table that is being plotted, and gives each of its
// topics a colour and a title.
#ifndef TTS_PLOT_INPUT_TABLE_H
#define TTS_PLOT_INPUT_TABLE_H

#include "format/table_reader.h"

#define NO_COLUMN SIZE_MAX

// The position of a name in the current row, or NO_COLUMN.
size_t column_named(const TableReader *table, const char *name);

// A number in the current row, with an error if the row is too short or has something else there.
double number_in(const TableReader *table, size_t column);

// The same, but a missing value or NO_COLUMN gives NaN.
double number_or_nan_in(const TableReader *table, size_t column);

// A name in the current row, without its escapes. That changes the row, so ask only once.
Field name_in(TableReader *table, size_t column);
uint32_t add_name_in(TableReader *table, size_t column, Names *names);

// Both add a topic's name as a picture shows it, which for topic3 is "Topic 3". In a table, a bare
// 3 stands for that too.
uint32_t add_shown_topic(Names *topics, const char *name);
uint32_t add_topic_in(TableReader *table, size_t column, Names *topics);

// The topics of a fit, and what to write over each. {0} has none.
typedef struct {
    Names topics;
    Texts titles;
} TopicTitles;

// A topic keeps its title when a table has only some of the topics, and an unnamed one its colour.
unsigned topic_colour(const Names *topics, size_t position);
const char *topic_title(const TopicTitles *titles, const Names *topics, size_t position);

#endif
