// The columns of topics, in a table of topics or of weights: which they are, and how a table
// records their names so that a later reader can tell what a user has renamed, cut, moved or added.
#ifndef TTS_FORMAT_TOPIC_COLUMNS_H
#define TTS_FORMAT_TOPIC_COLUMNS_H

#include "io/file_type.h"
#include "io/output.h"
#include "model/stream_header.h"
#include "table/header.h"

// A table has a comment of this key for each topic, unless all have their default names.
#define TOPIC_NAME_KEY "topic"

// Writes all that stands above the rows. `kind` is KIND_TOPICS or KIND_WEIGHTS.
void begin_table_of_topics(Output *output, Kind kind, const StreamHeader *header,
                           const Names *topics);

// Writes the header row alone.
void put_topic_columns(Output *output, Kind kind, const Names *topics);

// The names that the topics had when the table was written; none if its comments do not tell. The
// caller frees the result.
Names topics_as_written(const StreamHeader *comments);

typedef struct {
    const char *source;
    const StreamHeader *comments;
    Kind kind;
    Row names, first_row;
    size_t key; // the column of the words or of the documents
} TopicHeader;

// Fills `positions` with the columns that are topics, and returns their names. The caller frees the
// result. The other columns are a user's notes, such as a rank or a year.
Names find_topic_columns(const TopicHeader *header, size_t *positions);

// Sets origins[k] to the column of `source` that is topic k, with an error if it has none. Where
// only one side was renamed by hand, its name is the one returned. The caller frees the result.
Names match_topic_columns(const Names *topics, const Names *columns, const char *source,
                          uint32_t *origins);

#endif
