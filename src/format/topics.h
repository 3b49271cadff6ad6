// The topics stream: each word's probability in each topic.
#ifndef TTS_FORMAT_TOPICS_H
#define TTS_FORMAT_TOPICS_H

#include "format/table_reader.h"
#include "io/output.h"
#include "model/topics.h"

// A run folder stands for its topics. Columns that do not sum to 1, as after dropping rows, are
// rescaled with a warning.
Topics topics_read(const char *path);

// The same in two steps. The first leaves the table open, and its numbers as they are. The second
// stops at a column that has no weight.
Topics topics_read_unscaled(TableReader *table);
void topics_rescale(Topics *topics, const char *source, bool warns);

// Only the topics' names, which the caller frees. The second gives none unless `path` is a run
// folder that has topics.
Names topic_names_read(const char *path);
Names topic_names_of_run(const char *path);

// As topics_read, with an error unless they are K, as those of `other` are.
Topics topics_read_as_many(const char *path, size_t K, const char *other);

// `digits` is the number of significant digits: as many as the estimate deserves.
void topics_write(const Topics *topics, int digits, Output *output);

// Writes them too, and leaves them just as a reader of the table would find them.
void topics_write_and_keep(Topics *topics, int digits, Output *output);

#endif
