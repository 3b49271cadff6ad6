#include "text/json_documents.h"

#include "base/error.h"
#include "stream/json_records.h"
#include "text/json_keys.h"

enum { RECORDS_LISTED = 100 };

struct JsonDocuments {
    JsonRecords *records;
    const TextOptions *options;
    size_t count;
    size_t *found; // how many records have each column, and then the id
    Names paths;   // of the first records, for messages
    const char *path;
    Buffer *target, id;
    size_t pieces; // that were added to the target
};

static json_t *next_record(JsonDocuments *documents) {
    json_t *record = json_records_next(documents->records);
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
    const char *name = input_name(documents->records->input);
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
    *documents = (JsonDocuments){json_records_open(input), options,
                                 .found = allocate(options->columns.count + 1, sizeof(size_t))};
    if (!options->columns.count)
        fail_without_key(documents);
    return documents;
}

static void check_column(const JsonDocuments *documents, const char *path, size_t found) {
    const char *name = input_name(documents->records->input);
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
        warning("%s: a list is joined into one text%s", input_name(documents->records->input),
                advice_on_shape(documents));
    json_records_close(documents->records);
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
        json_records_fail(documents->records,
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
