// The cells of a table that is being plotted, and the names that they give to topics.
#ifndef TTS_PLOT_CELLS_H
#define TTS_PLOT_CELLS_H

#include "format/table_reader.h"

#define NO_COLUMN SIZE_MAX

// The position of a name in the current row, or NO_COLUMN.
size_t column_called(const TableReader *table, const char *name);

// A number in the current row, with an error if the row is too short or has something else there.
double plotted_number(const TableReader *table, size_t column);

// The same, but NA, and NO_COLUMN, give NaN.
double plotted_or_missing(const TableReader *table, size_t column);

// A name in the current row, without its escapes. Ask for each only once.
Field plotted_name(TableReader *table, size_t column);
uint32_t add_plotted_name(TableReader *table, size_t column, Names *names);

// Adds "Topic 3" for topic 2, which counts from 0. A table's "topic3" is added in that form too.
uint32_t add_topic_number(Names *topics, size_t k);
uint32_t add_plotted_topic(TableReader *table, size_t column, Names *topics);

// A topic keeps its colour, and its entry of `titles`, when a table has only some of the topics.
// `titles` may be empty.
unsigned topic_colour(const Names *topics, size_t position);
const char *topic_title(const Names *titles, const Names *topics, size_t position);

#endif
