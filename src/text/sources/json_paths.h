// The paths by which --column and --id-column name values in a record of JSON. A path is keys with
// dots between them, or "." for the record itself. A key may be in any case, and may have dots of
// its own. In a list, a number from 1 picks an item, and a key goes into every item.
#ifndef TTS_TEXT_SOURCES_JSON_PATHS_H
#define TTS_TEXT_SOURCES_JSON_PATHS_H

#include "table/json_record.h"

// After the key of a list, as in jq, this asks for a document for each of its items.
#define EACH_ITEM "[]"

typedef struct {
    const JsonRecord *record;
    JsonValue *item; // the lists that hold this are entered only towards it; or NULL
    void (*visit)(void *context, JsonValue *value);
    void *context;
} PathSearch;

// Visits each value that the path leads to. Returns whether there was any, if only null.
bool visit_path(const PathSearch *search, const char *path);

// The member of an object that has this key, or NULL.
JsonValue *json_member(const JsonRecord *record, JsonValue *object, const char *key);

// Adds the paths inside a value to `paths`, up to a number that a message can show.
void collect_paths(const JsonRecord *record, JsonValue *value, Names *paths);
void list_paths(const Names *paths, Buffer *list);

#endif
