#include "table/jansson.h"

DEFINE_LIBRARY(JsonApi, json_api, JSON_SYMBOLS, JANSSON_SONAME, "libjansson4", "reading JSON")

void json_release(json_t *root) {
    // Nothing else holds a root. The library passes over true, false and null, which are static.
    if (root)
        json_api()->json_delete(root);
}
