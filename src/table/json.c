#include "table/json.h"

DEFINE_LIBRARY(JsonApi, json_api, JSON_SYMBOLS, JANSSON_SONAME, "libjansson4", "reading JSON")

void json_release(json_t *root) {
    // Nothing else holds a root. The library passes over true, false and null, which are static.
    if (root)
        json_api()->json_delete(root);
}

json_t *json_next_record(JsonCutter *cutter) {
    const Buffer *text = cutter_next_record(cutter);
    if (!text)
        return NULL;
    json_error_t error;
    json_t *record = json_api()->json_loadb(text->bytes, text->size, JSON_DECODE_ANY, &error);
    if (!record) {
        cutter->record_line += error.line > 1 ? (size_t)error.line - 1 : 0;
        fail_in_record(cutter, "this is not valid JSON: %s", error.text);
    }
    return record;
}
