// Finds values in a JSON record by the path that the user gave, and lists the paths that there are.
#ifndef TTS_TEXT_JSON_KEYS_H
#define TTS_TEXT_JSON_KEYS_H

#include "base/names.h"
#include "stream/json_api.h"

typedef void ValueVisitor(json_t *value, void *context);

// A path is keys with dots between them, or "." for the record itself. A key may be in any case,
// and may have dots of its own. In a list, a number from 1 picks an item, and a key goes into every
// item. Returns whether the path led to anything, if only to null.
bool visit_path(json_t *record, const char *path, ValueVisitor *visit, void *context);

// Adds the paths in a record to `paths`, up to a number that a message can show.
void collect_paths(json_t *record, Names *paths);
void list_paths(const Names *paths, Buffer *list);

#endif
