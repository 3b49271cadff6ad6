// Cutting JSON into records, and those into values, cells and documents. What the cutter and the
// record's own parser accept, Jansson must accept too.
#include "base/utf8.h"
#include "harness.h"
#include "io/input.h"
#include "table/json.h"
#include "table/json_record.h"
#include "text/sources/json_documents.h"

static void check_text(Field text) {
    if (strlen(text.text) != text.length ||
        utf8_valid_length(text.text, text.length) != text.length)
        abort();
}

static void check_cell(void *context, Field column, Field cell) {
    (void)context;
    check_text(column);
    check_text(cell);
}

static void check_with_jansson(const Buffer *text) {
    if (utf8_valid_length(text->bytes, text->size) != text->size)
        return; // the record was parsed from a mended copy
    json_t *tree = json_api()->json_loadb(text->bytes, text->size, JSON_DECODE_ANY, NULL);
    if (!tree)
        abort();
    json_release(tree);
}

static void read_records(Input *input) {
    JsonCutter cutter = cutter_open(input);
    for (JsonRecord record = {0}; json_record_next(&record, &cutter);) {
        if (record.values->size != record.count)
            abort();
        check_with_jansson(&cutter.text);
        json_record_cells(&record, NULL, check_cell, NULL);
        json_record_cells(&record, record.values + record.count / 2, check_cell, NULL);
    }
    cutter_close(&cutter);
}

// As BIOM is read.
static void read_members(Input *input) {
    JsonCutter cutter = cutter_open(input);
    cutter_expect(&cutter, '{');
    for (size_t members = 0; cutter_has_item(&cutter, members, '}'); members++) {
        cutter_take_value(&cutter);
        cutter_expect(&cutter, ':');
        if (!cutter_accept(&cutter, '['))
            cutter_take_value(&cutter);
        else
            for (size_t numbers = 0; cutter_has_item(&cutter, numbers, ']'); numbers++)
                cutter_take_number(&cutter);
    }
    cutter_expect_end(&cutter);
    cutter_close(&cutter);
}

static void read_documents(Input *input, unsigned mode) {
    const char *paths[] = {"text", "a.text", "a[].a[].text", "a.1.a", ".", "2", "a[]", "a.a.text"};
    const char *ids[] = {NULL, "id", "a.id", "a.a.id"};
    TextOptions options = {.columns = {paths + mode % 8, .count = 1},
                           .id_column = ids[mode / 8 % 4]};
    JsonDocuments *documents = json_documents_open(input, &options);
    Field id = {"", 0};
    for (Buffer text = {0}; json_documents_next(documents, &text, &id); text.size = 0)
        check_cell(NULL, id, (Field){buffer_text(&text), text.size});
    json_documents_close(documents);
}

static void read_json(const char *path, unsigned mode) {
    Input *input = input_open(path);
    if (mode & 1)
        read_documents(input, mode / 2);
    else
        (mode & 2 ? read_records : read_members)(input);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return try_reader(read_json, data, size);
}
