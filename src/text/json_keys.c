#include "text/json_keys.h"

#include <strings.h>

#include "base/number.h"

enum { PATHS_SHOWN = 30, DEPTH_SHOWN = 3 };

typedef struct {
    ValueVisitor *visit;
    void *context;
} Search;

// NOLINTBEGIN(misc-no-recursion): Jansson limits how deep a record is

static bool follow(json_t *value, const char *path, const Search *search);

// `rest` is what the path has after the step that led to `value`.
static bool go_on(json_t *value, const char *rest, const Search *search) {
    if (*rest && !json_is_null(value))
        return follow(value, rest + 1, search);
    if (!*rest)
        search->visit(value, search->context);
    return !*rest;
}

static bool follow_list(json_t *list, const char *path, const Search *search) {
    const JsonApi *json = json_api();
    size_t length = strcspn(path, "."), size = json->json_array_size(list);
    uint64_t number;
    if (parse_count(path, length, &number))
        return number >= 1 && number <= size &&
               go_on(json->json_array_get(list, number - 1), path + length, search);
    bool found = false;
    for (size_t i = 0; i < size; i++)
        found |= follow(json->json_array_get(list, i), path, search);
    return found;
}

static bool follow_keys(json_t *object, const char *path, const Search *search,
                        int (*compare)(const char *, const char *, size_t)) {
    const JsonApi *json = json_api();
    for (void *at = json->json_object_iter(object); at;
         at = json->json_object_iter_next(object, at)) {
        const char *key = json->json_object_iter_key(at);
        size_t length = strlen(key);
        if (compare(key, path, length) == 0 && (!path[length] || path[length] == '.') &&
            go_on(json->json_object_iter_value(at), path + length, search))
            return true;
    }
    return false;
}

static bool follow(json_t *value, const char *path, const Search *search) {
    if (json_is_array(value))
        return follow_list(value, path, search);
    return json_is_object(value) && (follow_keys(value, path, search, strncmp) ||
                                     follow_keys(value, path, search, strncasecmp));
}

bool visit_path(json_t *record, const char *path, ValueVisitor *visit, void *context) {
    const Search search = {visit, context};
    return follow(record, path, &search) || (strcmp(path, ".") == 0 && go_on(record, "", &search));
}

static void collect(json_t *value, Buffer *path, unsigned depth, Names *paths) {
    const JsonApi *json = json_api();
    json_t *object = json_is_array(value) ? json->json_array_get(value, 0) : value;
    size_t start = path->size;
    if (!json_is_object(object) || depth == DEPTH_SHOWN) {
        if (!json_is_null(value) || depth)
            names_add(paths, depth ? path->bytes : ".", depth ? start : 1);
        return;
    }
    for (void *at = json->json_object_iter(object); at && paths->count <= PATHS_SHOWN;
         at = json->json_object_iter_next(object, at)) {
        buffer_format(path, "%s%s", depth ? "." : "", json->json_object_iter_key(at));
        collect(json->json_object_iter_value(at), path, depth + 1, paths);
        path->size = start;
    }
}

// NOLINTEND(misc-no-recursion)

void collect_paths(json_t *record, Names *paths) {
    Buffer path = {0};
    collect(record, &path, 0, paths);
    buffer_free(&path);
}

void list_paths(const Names *paths, Buffer *list) {
    for (size_t i = 0; i < smaller(paths->count, PATHS_SHOWN); i++)
        buffer_format(list, "%s'%.48s'", i ? ", " : "", names_text(paths, i));
    buffer_add_text(list, paths->count > PATHS_SHOWN ? ", ..." : paths->count ? "" : "no keys");
    buffer_text(list);
}
