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

// Adds "Topic 3" for topic 2, which counts from 0. A table's "topic3" is added in that form too.
uint32_t add_topic_number(Names *topics, size_t k);
uint32_t add_topic_in(TableReader *table, size_t column, Names *topics);

// A topic keeps its colour, and its entry of `titles`, when a table has only some of the topics.
// `titles` may be empty.
unsigned topic_colour(const Names *topics, size_t position);
const char *topic_title(const Names *titles, const Names *topics, size_t position);

#endif
