// Topics' names, which are the headers of their columns. A topic that nobody has named has a label
// such as topic8, and keeps it when other topics are cut or moved.
#ifndef TTS_MODEL_TOPIC_NAMES_H
#define TTS_MODEL_TOPIC_NAMES_H

#include "base/names.h"

// topic1 to topicK. The caller frees the result.
Names default_topic_names(size_t K);
bool has_default_names(const Names *topics);

// Whether the name is such a label, in any spelling: topic2, Topic 2, topic_2 or Topic.2.
bool is_topic_label(const char *name, uint64_t *number);

// Adds a name in the one spelling that all tables use: in normal form C, with spaces for control
// characters, trimmed, and with a label spelled as in topic2. Returns its number.
uint32_t add_topic_name(Names *topics, const char *name);

// The topic that a user means by a name, by a label or by a label's bare number; or NO_NAME.
uint32_t find_topic(const Names *topics, const char *text);

// Appends the first few names, separated by commas, for a message.
void list_topic_names(const Names *topics, Buffer *list);

// Sets origins[k] to the number that topic k of `now` has among `before`, or to NO_NAME where that
// cannot be told, and returns whether all were told. A topic with a new name is known by its place
// between its neighbours, or by being the only one left. One label is never taken for another.
bool trace_topics(const Names *now, const Names *before, uint32_t *origins);

#endif
