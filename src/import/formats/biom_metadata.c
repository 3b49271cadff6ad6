#include "import/formats/biom_metadata.h"

#include "base/error.h"
#include "base/number.h"
#include "table/json.h"
#include "table/json_cutter.h"

static json_t *parse_list(Field text, const char *key, const char *source) {
    json_error_t error;
    json_t *list = json_api()->json_loadb(text.text, text.length, JSON_DECODE_ANY, &error);
    if (!list)
        fail("%s is damaged: the JSON of its %s has a fault: %s", source, key, error.text);
    return list;
}

static void spell_scalar(const json_t *value, Buffer *text) {
    const JsonApi *api = json_api();
    if (json_is_string(value))
        buffer_add_text(text, api->json_string_value(value));
    else if (json_is_integer(value))
        buffer_format(text, "%" JSON_INTEGER_FORMAT, api->json_integer_value(value));
    else if (json_is_real(value))
        text->size +=
            format_real_or_id(buffer_room(text, NUMBER_ROOM), api->json_real_value(value), 15);
    else if (json_is_boolean(value))
        buffer_add_text(text, json_is_true(value) ? "True" : "False");
}

// A list, such as a lineage, is joined by semicolons.
static Field spelled(const json_t *value, Buffer *text) {
    text->size = 0;
    spell_scalar(value, text);
    for (size_t i = 0; i < json_api()->json_array_size(value); i++) {
        buffer_add_text(text, i ? "; " : "");
        spell_scalar(json_api()->json_array_get(value, i), text);
    }
    return (Field){buffer_text(text), text->size};
}

// `heads` are those of the columns of annotations. phyloseq writes a bare list for a lineage.
static void add_annotations(json_t *metadata, size_t line, Names *heads, Annotations *annotations,
                            Buffer *text) {
    const JsonApi *api = json_api();
    void *member = api->json_object_iter(metadata);
    for (bool is_bare = json_is_array(metadata); member || is_bare; is_bare = false) {
        const char *head = is_bare ? "taxonomy" : api->json_object_iter_key(member);
        size_t column = names_add(heads, head, strlen(head));
        if (column == annotations->count)
            annotations_add_column(annotations, head);
        annotations_put(annotations, column, line,
                        spelled(is_bare ? metadata : api->json_object_iter_value(member), text));
        member = is_bare ? NULL : api->json_object_iter_next(metadata, member);
    }
}

static void read_list(const json_t *list, const char *member, Annotations *annotations) {
    Names heads = {0};
    Buffer text = {0};
    for (size_t i = 0; i < json_api()->json_array_size(list); i++) {
        json_t *item = json_api()->json_array_get(list, i);
        add_annotations(member ? json_api()->json_object_get(item, member) : item, i, &heads,
                        annotations, &text);
    }
    names_free(&heads);
    buffer_free(&text);
}

void read_biom_entries(Field json, const char *key, Axis *axis, const char *source) {
    json_t *list = parse_list(json, key, source);
    DistinctNames distinct = {.names = &axis->names};
    Buffer text = {0};
    axis->count = json_api()->json_array_size(list);
    for (size_t i = 0; i < axis->count; i++) {
        json_t *id = json_api()->json_object_get(json_api()->json_array_get(list, i), "id");
        if (!id)
            fail("%s: entry %zu of its %s has no \"id\"", source, i + 1, key);
        add_distinct(&distinct, spelled(id, &text));
    }
    distinct_names_finish(&distinct, source);
    read_list(list, "metadata", &axis->annotations);
    buffer_free(&text);
    json_release(list);
}

void read_biom_metadata(Field json, Annotations *annotations, const char *source) {
    // The cutter makes plain what Python writes and JSON lacks, such as NaN.
    JsonCutter cutter = cutter_open(input_of_bytes(source, json.text, json.length));
    const Buffer *plain = cutter_take_value(&cutter);
    json_t *list = parse_list((Field){plain->bytes, plain->size}, "metadata", source);
    cutter_expect_end(&cutter);
    cutter_close(&cutter);
    read_list(list, NULL, annotations);
    json_release(list);
}
