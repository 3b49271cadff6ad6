#include "text/sources/json_documents.h"

#include "base/error.h"
#include "text/sources/json_paths.h"

enum { RECORDS_LISTED = 100 };

struct JsonDocuments {
    JsonCutter cutter;
    JsonRecord record; // the latest
    const TextOptions *options;
    size_t records, count; // `count` is of documents
    size_t *found;         // how many documents have each column, and then the id
    Names paths;           // of the first records, for messages

    // A record may be a page, on which each item of a list is a document.
    Buffer list_path; // empty until a record has shown itself to be one
    uint32_t *items;  // their places among the record's values
    JsonValue *item;  // the latest, or NULL
    size_t item_count, item_capacity, items_taken, empty_pages;
    bool has_list;

    const char *path; // of the column that is being added to `target`
    Buffer *target, id;
    size_t visits;          // of that path in this document
    size_t pieces;          // of text in all documents
    size_t textless_parts;  // such as the pictures in a message
    const char *joined_ids; // a path that has joined items which have ids of their own, or NULL
};

static bool next_record(JsonDocuments *documents) {
    if (!json_record_next(&documents->record, &documents->cutter))
        return false;
    if (documents->records++ < RECORDS_LISTED)
        collect_paths(&documents->record, documents->record.values, &documents->paths);
    return true;
}

// ---- Opening, and what is said at the end ----

#define ADVICE_ON_LISTS "for a document from each item of a list, write KEY" EACH_ITEM " as in jq"

static const char *advice_on_shape(const JsonDocuments *documents) {
    return documents->records != 1 || documents->list_path.size
               ? ""
               : "; the file is one record, and so one document: " ADVICE_ON_LISTS
                 ", or from pandas write the file with orient='records'";
}

static _Noreturn void fail_without_key(JsonDocuments *documents) {
    const char *name = input_name(documents->cutter.input);
    while (documents->records < RECORDS_LISTED && next_record(documents))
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

static void tell_of_lists(const JsonDocuments *documents) {
    const char *name = input_name(documents->cutter.input);
    if (documents->list_path.size)
        note("%s: each item of the list '%s' is a document", name, documents->list_path.bytes);
    else if (documents->count == 1 && documents->pieces > documents->options->columns.count)
        warning("%s: a list is joined into one text%s", name, advice_on_shape(documents));
    else if (documents->joined_ids)
        warning("%s: '%s' joins the items of a list into one text, though each has an id of its "
                "own; " ADVICE_ON_LISTS,
                name, documents->joined_ids);
    if (documents->empty_pages)
        note("%s: %zu of %zu records have no such item", name, documents->empty_pages,
             documents->records);
    if (documents->textless_parts)
        note("%s: left out %zu part%s with no text", name, documents->textless_parts,
             plural(documents->textless_parts));
}

void json_documents_close(JsonDocuments *documents) {
    const TextOptions *options = documents->options;
    for (size_t i = 0; i < options->columns.count; i++)
        check_column(documents, options->columns.items[i], documents->found[i]);
    if (options->id_column)
        check_column(documents, options->id_column, documents->found[options->columns.count]);
    tell_of_lists(documents);
    json_record_free(&documents->record);
    cutter_close(&documents->cutter);
    names_free(&documents->paths);
    buffer_free(&documents->list_path);
    buffer_free(&documents->id);
    free(documents->items);
    free(documents->found);
    free(documents);
}

// ---- Pages of documents ----

static void add_item(JsonDocuments *documents, const JsonValue *item) {
    RESERVE(documents->items, documents->item_capacity, documents->item_count + 1);
    documents->items[documents->item_count++] = (uint32_t)(item - documents->record.values);
}

// A page of one document may have it in place of the list.
static void add_items(void *context, JsonValue *list) {
    JsonDocuments *documents = context;
    documents->has_list |= list->kind == VALUE_LIST;
    if (list->kind != VALUE_LIST && list->kind != VALUE_NULL)
        add_item(documents, list);
    for (JsonValue *item = NULL; list->kind == VALUE_LIST && (item = json_next_item(list, item));)
        add_item(documents, item);
}

static void find_items(JsonDocuments *documents) {
    visit_path(&(PathSearch){&documents->record, NULL, add_items, documents},
               buffer_text(&documents->list_path));
}

// Takes the start of a path for the list of documents, if it leads to a list in this record.
static bool try_list(JsonDocuments *documents, const char *path, size_t length) {
    buffer_add(&documents->list_path, path, length);
    find_items(documents);
    if (!documents->has_list)
        documents->list_path.size = documents->item_count = 0;
    return documents->has_list;
}

// The list is the last that a column marks. Failing that, it is the last through which a key leads
// both to the text and to the id, since a document has only one id.
static void find_list(JsonDocuments *documents, const char *column) {
    const char *id = documents->options->id_column;
    for (size_t at = strlen(column); at-- > 0;)
        if (strncmp(column + at, EACH_ITEM, strlen(EACH_ITEM)) == 0 &&
            try_list(documents, column, at))
            return;
    for (size_t at = id ? strlen(id) : 0; at-- > 0;) {
        size_t digits = strspn(id + at + 1, "0123456789");
        bool picks_item = digits && strchr(".", id[at + 1 + digits]);
        if (id[at] == '.' && !picks_item && strncmp(column, id, at + 1) == 0 &&
            try_list(documents, id, at))
            return;
    }
}

static bool next_document(JsonDocuments *documents) {
    const TextList *columns = &documents->options->columns;
    while (documents->items_taken == documents->item_count) {
        if (!next_record(documents))
            return false;
        documents->items_taken = documents->item_count = 0;
        if (documents->has_list)
            find_items(documents);
        for (size_t i = 0; i < columns->count && !documents->has_list; i++)
            find_list(documents, columns->items[i]);
        if (!documents->has_list)
            return true;
        documents->empty_pages += !documents->item_count;
    }
    documents->item = documents->record.values + documents->items[documents->items_taken++];
    return true;
}

// ---- A document's text ----

// Chats and rich text come as lists of parts, each with its text under one of these keys.
static JsonValue *text_of_part(const JsonRecord *record, JsonValue *part) {
    static const char *const KEYS[] = {"plain_text", "text",     "content",  "value",
                                       "insert",     "children", "elements", "parts"};
    JsonValue *text = NULL;
    for (size_t i = 0; i < COUNT_OF(KEYS) && !text; i++)
        text = json_member(record, part, KEYS[i]);
    return text;
}

static _Noreturn void fail_at_object(const JsonDocuments *documents, JsonValue *object) {
    Names inside = {0};
    Buffer list = {0};
    collect_paths(&documents->record, object, &inside);
    list_paths(&inside, &list);
    fail_in_record(&documents->cutter,
                   "'%s' holds an object, not a text; add a dot and one of %s, or from pandas "
                   "write the file with orient='records'",
                   documents->path, list.bytes);
}

// `depth` counts the lists and parts that the value lies in, below what the path named. An object
// is a part of a text only within a list, and one with no text must show itself to be a part.
// NOLINTNEXTLINE(misc-no-recursion): the depth of a record is limited
static void add_text(JsonDocuments *documents, JsonValue *value, size_t depth) {
    const JsonRecord *record = &documents->record;
    bool is_id = documents->target == &documents->id;
    if (value->kind == VALUE_TEXT) {
        buffer_add_text(documents->target, json_text(record, value));
        buffer_add_byte(documents->target, ' ');
        documents->pieces += !is_id;
    }
    for (JsonValue *item = NULL; value->kind == VALUE_LIST && (item = json_next_item(value, item));)
        add_text(documents, item, depth + 1);
    if (value->kind != VALUE_OBJECT)
        return;
    JsonValue *text = text_of_part(record, value);
    if (!depth || is_id ||
        (!text && depth == 1 && value->size > 1 && !json_member(record, value, "type")))
        fail_at_object(documents, value);
    if (text)
        add_text(documents, text, depth + 1);
    else
        documents->textless_parts++;
}

static void add_value(void *context, JsonValue *value) {
    JsonDocuments *documents = context;
    const JsonRecord *record = &documents->record;
    if (++documents->visits == 2 && !documents->options->id_column &&
        json_member(record, value - value->up, "id") && !json_member(record, record->values, "id"))
        documents->joined_ids = documents->path;
    add_text(documents, value, 0);
}

static bool add_column(JsonDocuments *documents, const char *path, Buffer *target) {
    documents->path = path;
    documents->target = target;
    documents->visits = 0;
    return visit_path(&(PathSearch){&documents->record, documents->item, add_value, documents},
                      path);
}

bool json_documents_next(JsonDocuments *documents, Buffer *text, Field *id) {
    const TextOptions *options = documents->options;
    if (!next_document(documents))
        return false;
    documents->count++;
    size_t count = options->columns.count;
    for (size_t i = 0; i < count; i++)
        documents->found[i] += add_column(documents, options->columns.items[i], text);
    if (options->id_column) {
        documents->id.size = 0;
        documents->found[count] += add_column(documents, options->id_column, &documents->id);
        *id = (Field){buffer_text(&documents->id), documents->id.size};
    }
    return true;
}

static void take_value(void *context, JsonValue *value) {
    (void)context;
    value->is_taken = true;
}

static void put_cell(void *table, Field column, Field cell) {
    other_columns_put(table, other_column_named(table, column, true), cell);
}

void json_documents_put_cells(JsonDocuments *documents, OtherColumns *table) {
    const TextList *columns = &documents->options->columns;
    for (size_t i = 0; i < columns->count && !keeps_all_columns(table); i++)
        visit_path(&(PathSearch){&documents->record, documents->item, take_value, NULL},
                   columns->items[i]);
    json_record_cells(&documents->record, documents->item, put_cell, table);
}

bool json_documents_are_paused(JsonDocuments *documents) {
    return documents->items_taken == documents->item_count && cutter_is_paused(&documents->cutter);
}

LineRange json_documents_lines(const JsonDocuments *documents) {
    return (LineRange){documents->cutter.record_line, documents->cutter.line};
}
