#include "table/json_record.h"

#include "table/json_scalar.h"

// ---- Parsing ----

enum { DEEPEST = 2048 };

typedef struct {
    JsonRecord *record;
    JsonCutter *cutter;
    const char *start, *at, *end; // of the record's text, which is terminated
} Parser;

static _Noreturn void fail_at(const Parser *parser, const char *fault) {
    for (const char *at = parser->start; at < parser->at; at++)
        parser->cutter->record_line += *at == '\n';
    fail_in_record(parser->cutter, "this is not valid JSON: %s", fault);
}

static char next_mark(Parser *parser) {
    while (is_json_space(*parser->at))
        parser->at++;
    return *parser->at;
}

static bool take_mark(Parser *parser, char mark) {
    bool is_there = next_mark(parser) == mark;
    parser->at += is_there;
    return is_there;
}

static uint32_t keep_string(JsonRecord *record, const char *text, size_t length) {
    uint32_t offset = (uint32_t)record->strings.size;
    buffer_add(&record->strings, text, length);
    buffer_add_byte(&record->strings, '\0');
    return offset;
}

// Takes the next `length` bytes, which are one value, and keeps its text.
static uint32_t decode(Parser *parser, size_t length) {
    Buffer *strings = &parser->record->strings;
    uint32_t offset = (uint32_t)strings->size;
    const char *fault = json_decode(parser->at, length, strings);
    if (fault)
        fail_at(parser, fault);
    buffer_add_byte(strings, '\0');
    parser->at += length;
    return offset;
}

// A string with no escape and no control character is its own text.
static uint32_t take_string(Parser *parser) {
    const char *text = parser->at + 1, *end = text;
    while ((unsigned char)*end >= ' ' && *end != '"' && *end != '\\')
        end++;
    if (*end == '"') {
        parser->at = end + 1;
        return keep_string(parser->record, text, (size_t)(end - text));
    }
    while (end < parser->end && *end != '"')
        end += *end == '\\' && end[1] ? 2 : 1;
    return decode(parser,
                  smaller((size_t)(end + 1 - parser->at), (size_t)(parser->end - parser->at)));
}

// The cutter has made strings of the numbers, which leaves null, true and false.
static void take_word(Parser *parser, JsonValue *value) {
    const char *word = parser->at;
    size_t length = strcspn(word, JSON_PUNCTUATION);
    if (length == 4 && memcmp(word, "null", 4) == 0) {
        parser->at += length;
        return;
    }
    value->kind = VALUE_TEXT;
    value->text = decode(parser, length ? length : word < parser->end);
}

static uint32_t take_key(Parser *parser) {
    if (next_mark(parser) != '"')
        fail_at(parser, "a key in double quotes is expected");
    uint32_t key = take_string(parser);
    if (!take_mark(parser, ':'))
        fail_at(parser, "':' is expected after a key");
    return key;
}

// NOLINTNEXTLINE(misc-no-recursion): it goes no further than DEEPEST
static void take_value(Parser *parser, size_t parent, uint32_t key, size_t depth) {
    JsonRecord *record = parser->record;
    size_t place = record->count++;
    RESERVE(record->values, record->capacity, record->count);
    JsonValue value = {key, .up = (uint32_t)(place - parent)};
    char mark = next_mark(parser), closing = mark == '{' ? '}' : ']';
    if (mark == '"') {
        value.kind = VALUE_TEXT;
        value.text = take_string(parser);
    } else if (mark != '{' && mark != '[') {
        take_word(parser, &value);
    } else {
        if (depth == DEEPEST)
            fail_at(parser, "its depth of nesting is past the limit");
        value.kind = mark == '{' ? VALUE_OBJECT : VALUE_LIST;
        for (parser->at++; !take_mark(parser, closing);) {
            if (record->count > place + 1 && !take_mark(parser, ','))
                fail_at(parser, mark == '{' ? "',' or '}' is expected" : "',' or ']' is expected");
            take_value(parser, place, mark == '{' ? take_key(parser) : 0, depth + 1);
        }
    }
    value.size = (uint32_t)(record->count - place);
    record->values[place] = value;
}

bool json_record_next(JsonRecord *record, JsonCutter *cutter) {
    require_json_parser();
    const Buffer *text = cutter_next_record(cutter);
    if (!text)
        return false;
    Parser parser = {record, cutter, text->bytes, text->bytes, text->bytes + text->size};
    record->count = record->strings.size = 0;
    keep_string(record, "", 0);
    take_value(&parser, 0, 0, 0);
    if (parser.at != parser.end)
        fail_at(&parser, "the record goes on after its end");
    return true;
}

void json_record_free(JsonRecord *record) {
    free(record->values);
    buffer_free(&record->strings);
    buffer_free(&record->name);
    buffer_free(&record->cell);
    *record = (JsonRecord){0};
}

// ---- The record as a row ----

// Each column repeats the keys above it, so this keeps a row's size in proportion to the record's.
enum { LONGEST_COLUMN_PATH = 1000 };

typedef struct {
    JsonRecord *record;
    JsonValue *item;
    CellVisitor *visit;
    void *context;
} Flattening;

static void visit_cell(const Flattening *row, JsonValue *value) {
    JsonRecord *record = row->record;
    Buffer *name = &record->name, *cell = &record->cell;
    cell->size = 0;
    for (const JsonValue *part = value; part < value + value->size; part++) {
        if (part->kind == VALUE_OBJECT || part->is_taken)
            return;
        if (part->kind == VALUE_TEXT && cell->size)
            buffer_add_text(cell, "; ");
        buffer_add_text(cell, json_text(record, part));
    }
    if (value->kind != VALUE_NULL)
        row->visit(row->context, (Field){buffer_text(name), name->size},
                   (Field){buffer_text(cell), cell->size});
}

// NOLINTNEXTLINE(misc-no-recursion): a record is no deeper than DEEPEST
static void flatten(const Flattening *row, JsonValue *value) {
    Buffer *name = &row->record->name;
    JsonValue *item = value->kind == VALUE_LIST ? json_item_holding(value, row->item) : NULL;
    size_t length = name->size, position = 0;
    if (value->is_taken || length > LONGEST_COLUMN_PATH)
        return;
    if (item) {
        flatten(row, item);
        return;
    }
    bool has_columns = value->kind == VALUE_OBJECT || !value->up;
    if (!has_columns)
        visit_cell(row, value);
    for (; has_columns && (item = json_next_item(value, item)); name->size = length) {
        if (length)
            buffer_add_byte(name, '.');
        if (value->kind == VALUE_LIST)
            buffer_format(name, "column%zu", ++position);
        buffer_add_text(name, json_key(row->record, item));
        flatten(row, item);
    }
}

void json_record_cells(JsonRecord *record, JsonValue *item, CellVisitor *visit, void *context) {
    record->name.size = 0;
    flatten(&(Flattening){record, item, visit, context}, record->values);
}
