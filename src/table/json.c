#include "table/json.h"

#include "base/memory.h"
#include "table/json_scalar.h"

static const JsonApi *loaded_api(void);
DEFINE_LIBRARY(JsonApi, loaded_api, JSON_SYMBOLS, JANSSON_SONAME, "libjansson4", "reading JSON")

static void *allocate_for_json(size_t size) {
    return reallocate(NULL, size, 1);
}

// Left to its own allocator, Jansson reports a lack of memory as a fault in the text.
const JsonApi *json_api(void) {
    static atomic_flag has_allocator = ATOMIC_FLAG_INIT;
    const JsonApi *api = loaded_api();
    if (!atomic_flag_test_and_set(&has_allocator))
        api->json_set_alloc_funcs(allocate_for_json, free);
    return api;
}

void json_release(json_t *root) {
    // Nothing else holds a root. The library passes over true, false and null, which are static.
    if (root)
        json_api()->json_delete(root);
}

void require_json_parser(void) {
    json_api();
}

const char *json_decode(const char *spelling, size_t length, Buffer *text) {
    static _Thread_local json_error_t error;
    const JsonApi *api = json_api();
    json_t *value = api->json_loadb(spelling, length, JSON_DECODE_ANY, &error);
    if (!value)
        return error.text;
    if (json_is_string(value))
        buffer_add(text, api->json_string_value(value), api->json_string_length(value));
    else
        buffer_add(text, spelling, length);
    json_release(value);
    return NULL;
}
