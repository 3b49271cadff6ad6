// One record of JSON at a time, as a flat list of its values; and the same as a row of a table.
// Jansson's own tree takes hundreds of bytes for each small value. So the punctuation is followed
// here, and Jansson decodes and judges what lies between.
#ifndef TTS_TABLE_JSON_RECORD_H
#define TTS_TABLE_JSON_RECORD_H

#include "table/field.h"
#include "table/json_cutter.h"

// Numbers, true and false are texts, spelled as in the file.
typedef enum { VALUE_NULL, VALUE_TEXT, VALUE_LIST, VALUE_OBJECT } JsonKind;

// What is inside a list or an object comes straight after it.
typedef struct {
    uint32_t key, text; // offsets among the record's strings
    uint32_t size;      // of this value and all that are inside it
    uint32_t up;        // how far back its list or object lies; 0 for the record itself
    uint8_t kind;       // a JsonKind
    bool is_taken;      // the caller has a use of its own for it, so it is no cell of the row
} JsonValue;

// {0} is ready for the first record.
typedef struct {
    JsonValue *values; // the first is the record itself
    size_t count, capacity;
    Buffer strings, name, cell;
} JsonRecord;

// Replaces the record by the cutter's next. False after the last.
bool json_record_next(JsonRecord *record, JsonCutter *cutter);
void json_record_free(JsonRecord *record);

// The item of a list, or the member of an object, that follows `item`; the first if that is NULL.
// NULL after the last.
static inline JsonValue *json_next_item(JsonValue *container, JsonValue *item) {
    item = item ? item + item->size : container + 1;
    return item < container + container->size ? item : NULL;
}

// The item of `list` that is `value` or has it inside. NULL if there is none, or no `value`.
static inline JsonValue *json_item_holding(const JsonValue *list, JsonValue *value) {
    if (!value || value <= list || value >= list + list->size)
        return NULL;
    while (value - value->up != list)
        value -= value->up;
    return value;
}

// Both are empty for a value that has none.
static inline const char *json_key(const JsonRecord *record, const JsonValue *value) {
    return record->strings.bytes + value->key;
}

static inline const char *json_text(const JsonRecord *record, const JsonValue *value) {
    return record->strings.bytes + value->text;
}

// Both fields are terminated, and last only for the call.
typedef void CellVisitor(void *context, Field column, Field cell);

// Visits the record's cells. A nested key is the column a.b, and a list of texts is joined by
// semicolons. Nulls and lists of objects are left out, but for the way down to `item`, which is
// NULL unless the row stands for one item of such a list.
void json_record_cells(JsonRecord *record, JsonValue *item, CellVisitor *visit, void *context);

#endif
