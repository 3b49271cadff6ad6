#include "text/sources/json_documents.h"

#include <strings.h>

#include "base/error.h"
#include "base/number.h"
#include "table/json.h"

// ---- Paths within a record ----

enum { PATHS_SHOWN = 30, DEPTH_SHOWN = 3 };

typedef void ValueVisitor(json_t *value, void *context);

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

// A path is keys with dots between them, or "." for the record itself. A key may be in any case,
// and may have dots of its own. In a list, a number from 1 picks an item, and a key goes into every
// item. Returns whether the path led to anything, if only to null.
static bool visit_path(json_t *record, const char *path, ValueVisitor *visit, void *context) {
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

// Adds the paths in a record to `paths`, up to a number that a message can show.
static void collect_paths(json_t *record, Names *paths) {
    Buffer path = {0};
    collect(record, &path, 0, paths);
    buffer_free(&path);
}

static void list_paths(const Names *paths, Buffer *list) {
    for (size_t i = 0; i < paths->count && i < PATHS_SHOWN; i++)
        buffer_format(list, "%s'%.48s'", i ? ", " : "", names_text(paths, i));
    buffer_add_text(list, paths->count > PATHS_SHOWN ? ", ..." : paths->count ? "" : "no keys");
    buffer_text(list);
}

// ---- Documents ----

enum { RECORDS_LISTED = 100 };

struct JsonDocuments {
    JsonCutter cutter;
    json_t *record; // the latest
    const TextOptions *options;
    size_t count;
    size_t *found; // how many records have each column, and then the id
    Names paths;   // of the first records, for messages
    const char *path;
    Buffer *target, id;
    size_t pieces; // that were added to the target
};

static json_t *next_record(JsonDocuments *documents) {
    json_release(documents->record);
    json_t *record = documents->record = json_next_record(&documents->cutter);
    if (record && documents->count++ < RECORDS_LISTED)
        collect_paths(record, &documents->paths);
    return record;
}

static const char *advice_on_shape(const JsonDocuments *documents) {
    return documents->count != 1
               ? ""
               : "; the file is one record, and so one document: for a list inside it, pipe it "
                 "through jq -c '.KEY[]', or from pandas write it with orient='records'";
}

static _Noreturn void fail_without_key(JsonDocuments *documents) {
    const char *name = input_name(documents->cutter.input);
    while (documents->count < RECORDS_LISTED && next_record(documents))
        continue;
    Buffer list = {0};
    list_paths(&documents->paths, &list);
    bool is_biom = strstr(list.bytes, "'matrix_type'") || strstr(list.bytes, "'format_url'");
    fail("%s is JSON: name the text with --column (there are %s), or read it a line at a time with "
         "--lines%s",
         name, list.bytes,
         is_biom ? "; it looks like BIOM, which tts-import reads" : advice_on_shape(documents));
}

JsonDocuments *json_documents_open(Input *input, const TextOptions *options) {
    JsonDocuments *documents = allocate(1, sizeof *documents);
    *documents = (JsonDocuments){cutter_open(input), .options = options,
                                 .found = allocate(options->columns.count + 1, sizeof(size_t))};
    if (!options->columns.count)
        fail_without_key(documents);
    return documents;
}

static void check_column(const JsonDocuments *documents, const char *path, size_t found) {
    const char *name = input_name(documents->cutter.input);
    if (found == documents->count)
        return;
    if (found) {
        note("%s: %zu of %zu records have no '%s'", name, documents->count - found,
             documents->count, path);
        return;
    }
    Buffer list = {0};
    list_paths(&documents->paths, &list);
    fail("%s is JSON with no column '%s', only %s%s", name, path, list.bytes,
         advice_on_shape(documents));
}

void json_documents_close(JsonDocuments *documents) {
    const TextOptions *options = documents->options;
    for (size_t i = 0; i < options->columns.count; i++)
        check_column(documents, options->columns.items[i], documents->found[i]);
    if (options->id_column)
        check_column(documents, options->id_column, documents->found[options->columns.count]);
    if (documents->count == 1 && documents->pieces > options->columns.count)
        warning("%s: a list is joined into one text%s", input_name(documents->cutter.input),
                advice_on_shape(documents));
    json_release(documents->record);
    cutter_close(&documents->cutter);
    names_free(&documents->paths);
    buffer_free(&documents->id);
    free(documents->found);
    free(documents);
}

// NOLINTNEXTLINE(misc-no-recursion): Jansson limits how deep a record is
static void add_value(json_t *value, void *context) {
    const JsonApi *json = json_api();
    JsonDocuments *documents = context;
    if (json_is_object(value)) {
        Names inside = {0};
        Buffer list = {0};
        collect_paths(value, &inside);
        list_paths(&inside, &list);
        fail_in_record(&documents->cutter,
                       "'%s' holds an object, not a text; add a dot and one of %s, or from "
                       "pandas write the file with orient='records'",
                       documents->path, list.bytes);
    }
    for (size_t i = 0; json_is_array(value) && i < json->json_array_size(value); i++)
        add_value(json->json_array_get(value, i), documents);
    if (json_is_string(value))
        buffer_add(documents->target, json->json_string_value(value),
                   json->json_string_length(value));
    else if (json_is_boolean(value))
        buffer_add_text(documents->target, json_is_true(value) ? "true" : "false");
    else
        return;
    buffer_add_byte(documents->target, ' ');
    documents->pieces += documents->target != &documents->id;
}

static bool add_column(JsonDocuments *documents, json_t *record, const char *path, Buffer *target) {
    documents->path = path;
    documents->target = target;
    return visit_path(record, path, add_value, documents);
}

bool json_documents_next(JsonDocuments *documents, Buffer *text, Field *id) {
    const TextOptions *options = documents->options;
    json_t *record = next_record(documents);
    if (!record)
        return false;
    size_t count = options->columns.count;
    for (size_t i = 0; i < count; i++)
        documents->found[i] += add_column(documents, record, options->columns.items[i], text);
    if (options->id_column) {
        documents->id.size = 0;
        documents->found[count] +=
            add_column(documents, record, options->id_column, &documents->id);
        *id = (Field){buffer_text(&documents->id), documents->id.size};
    }
    return true;
}
