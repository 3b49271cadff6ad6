#include "text/sources/json_paths.h"

#include <strings.h>

#include "base/number.h"

enum { PATHS_SHOWN = 30, DEPTH_SHOWN = 3 };

JsonValue *json_member(const JsonRecord *record, JsonValue *object, const char *key) {
    JsonValue *found = NULL; // of a repeated key, the last holds
    for (JsonValue *member = NULL; (member = json_next_item(object, member));)
        if (strcmp(json_key(record, member), key) == 0)
            found = member;
    return found;
}

static bool is_repeated_later(const JsonRecord *record, JsonValue *object, JsonValue *member) {
    const char *key = json_key(record, member);
    while ((member = json_next_item(object, member)))
        if (strcmp(json_key(record, member), key) == 0)
            return true;
    return false;
}

// NOLINTBEGIN(misc-no-recursion): the depth of a record is limited

static bool follow(JsonValue *value, const char *path, const PathSearch *search);

// `rest` is what the path has after the step that led to `value`.
static bool go_on(JsonValue *value, const char *rest, const PathSearch *search) {
    if (*rest)
        return follow(value, rest + 1, search);
    JsonValue *item = value->kind == VALUE_LIST ? json_item_holding(value, search->item) : NULL;
    search->visit(search->context, item ? item : value);
    return true;
}

static bool follow_list(JsonValue *list, const char *path, const PathSearch *search) {
    size_t length = strcspn(path, ".");
    uint64_t number;
    JsonValue *item = NULL;
    if (parse_count(path, length, &number)) {
        while (number-- && (item = json_next_item(list, item)))
            continue;
        return item && go_on(item, path + length, search);
    }
    if ((item = json_item_holding(list, search->item)))
        return follow(item, path, search);
    bool found = false;
    while ((item = json_next_item(list, item)))
        found |= follow(item, path, search);
    return found;
}

static bool follow_keys(JsonValue *object, const char *path, const PathSearch *search,
                        int (*compare)(const char *, const char *, size_t)) {
    for (JsonValue *member = NULL; (member = json_next_item(object, member));) {
        const char *key = json_key(search->record, member);
        size_t length = strlen(key);
        if (compare(key, path, length) != 0)
            continue;
        const char *rest = path + length;
        if (strncmp(rest, EACH_ITEM, strlen(EACH_ITEM)) == 0)
            rest += strlen(EACH_ITEM);
        if ((!*rest || *rest == '.') && !is_repeated_later(search->record, object, member) &&
            go_on(member, rest, search))
            return true;
    }
    return false;
}

static bool follow(JsonValue *value, const char *path, const PathSearch *search) {
    if (value->kind == VALUE_LIST)
        return follow_list(value, path, search);
    return follow_keys(value, path, search, strncmp) ||
           follow_keys(value, path, search, strncasecmp);
}

static void collect(const JsonRecord *record, JsonValue *value, Buffer *path, unsigned depth,
                    Names *paths) {
    JsonValue *object = value->kind == VALUE_LIST ? json_next_item(value, NULL) : value;
    size_t start = path->size;
    if (!object || object->kind != VALUE_OBJECT || depth == DEPTH_SHOWN) {
        if (value->kind != VALUE_NULL || depth)
            names_add(paths, depth ? path->bytes : ".", depth ? start : 1);
        return;
    }
    for (JsonValue *member = NULL;
         (member = json_next_item(object, member)) && paths->count <= PATHS_SHOWN;) {
        buffer_format(path, "%s%.48s", depth ? "." : "", json_key(record, member));
        collect(record, member, path, depth + 1, paths);
        path->size = start;
    }
}

// NOLINTEND(misc-no-recursion)

bool visit_path(const PathSearch *search, const char *path) {
    JsonValue *root = search->record->values;
    return follow(root, path, search) || (strcmp(path, ".") == 0 && go_on(root, "", search));
}

void collect_paths(const JsonRecord *record, JsonValue *value, Names *paths) {
    Buffer path = {0};
    collect(record, value, &path, 0, paths);
    buffer_free(&path);
}

void list_paths(const Names *paths, Buffer *list) {
    for (size_t i = 0; i < paths->count && i < PATHS_SHOWN; i++)
        buffer_format(list, "%s'%.48s'", i ? ", " : "", names_text(paths, i));
    buffer_add_text(list, paths->count > PATHS_SHOWN ? ", ..." : paths->count ? "" : "no keys");
    buffer_text(list);
}
