#include "table/json.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/error.h"
#include "base/number.h"
#include "base/utf8.h"
#include "io/lines.h"

enum { END = -1 };

static inline int next_byte(JsonCutter *cutter) {
    if (cutter->at == cutter->size) {
        cutter->offset += cutter->size;
        cutter->at = 0;
        cutter->size = input_read(cutter->input, cutter->window, sizeof cutter->window);
    }
    return cutter->size ? (unsigned char)cutter->window[cutter->at] : END;
}

static inline bool is_space(int byte) {
    return byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r';
}

static inline int next_mark(JsonCutter *cutter) {
    while (is_space(next_byte(cutter)))
        cutter->at++;
    return next_byte(cutter);
}

static _Noreturn void fail_wanting(JsonCutter *cutter, const char *wanted) {
    if (next_byte(cutter) == END)
        fail("%s is cut short: its JSON has no end", input_name(cutter->input));
    fail("%s is damaged: near byte %" PRIu64 " its JSON should have %s", input_name(cutter->input),
         cutter->offset + cutter->at + 1, wanted);
}

bool cutter_accept(JsonCutter *cutter, char mark) {
    bool is_there = next_mark(cutter) == (unsigned char)mark;
    cutter->at += is_there;
    return is_there;
}

void cutter_expect(JsonCutter *cutter, char mark) {
    if (!cutter_accept(cutter, mark))
        fail_wanting(cutter, (char[]){'\'', mark, '\'', '\0'});
}

bool cutter_has_item(JsonCutter *cutter, size_t count, char closing) {
    if (cutter_accept(cutter, closing))
        return false;
    if (count)
        cutter_expect(cutter, ',');
    return true;
}

static inline bool ends_scalar(int byte) {
    return byte == END || byte == ',' || byte == ':' || byte == ']' || byte == '}' ||
           is_space(byte);
}

Field cutter_take_value(JsonCutter *cutter, Buffer *text) {
    size_t depth = 0;
    bool in_string = false, is_escaped = false;
    text->size = 0;
    for (int byte = next_mark(cutter); depth || in_string || !ends_scalar(byte);
         byte = next_byte(cutter)) {
        if (byte == END)
            fail_wanting(cutter, "more");
        cutter->at++;
        buffer_add_byte(text, (char)byte);
        in_string ^= byte == '"' && !is_escaped;
        is_escaped = in_string && byte == '\\' && !is_escaped;
        if (in_string)
            continue;
        depth += byte == '[' || byte == '{';
        depth -= byte == ']' || byte == '}';
        if (byte == 'N' && text->size >= 3 && memcmp(text->bytes + text->size - 3, "NaN", 3) == 0) {
            text->size -= 3;
            buffer_add_text(text, "null");
        }
    }
    if (!text->size)
        fail_wanting(cutter, "a value");
    return (Field){buffer_text(text), text->size};
}

double cutter_take_number(JsonCutter *cutter, Buffer *spare) {
    double number;
    Field text = cutter_take_value(cutter, spare);
    if (!parse_real(text.text, text.length, &number))
        fail_wanting(cutter, "a finite number");
    return number;
}

void cutter_expect_end(JsonCutter *cutter) {
    if (next_mark(cutter) != END)
        fail_wanting(cutter, "ended");
}

// Every step may look this far ahead: a surrogate pair, or a number.
enum { BLOCK = 256 << 10, LOOK_AHEAD = 512 };

void json_records_fail(const JsonRecords *records, const char *format, ...) {
    FORMAT_MESSAGE(message, format);
    fail("%s:%zu: %s", input_name(records->input), records->record_line, message);
}

// False at the end of the input. What is unread has a terminator.
static bool refill(JsonRecords *records) {
    size_t left = (size_t)(records->end - records->next);
    if (left >= LOOK_AHEAD)
        return true;
    memmove(records->block, records->next, left);
    left += input_read(records->input, records->block + left, BLOCK - left);
    records->block[left] = '\0';
    records->next = records->block;
    records->end = records->block + left;
    return left > 0;
}

// Whether the first two lines are each an array, and not of objects.
static bool starts_with_rows(const char *text) {
    text += strspn(text, "\xef\xbb\xbf \t\r\n");
    const char *end = strchr(text, '\n');
    return *text == '[' && text[1 + strspn(text + 1, " ")] != '{' && end &&
           end[end[-1] == '\r' ? -2 : -1] == ']' && end[1] == '[';
}

JsonRecords *json_records_open(Input *input) {
    JsonRecords *records = allocate(1, sizeof *records);
    char *block = allocate(BLOCK + 1, 1);
    *records = (JsonRecords){input, block, block, block, .line = 1};
    refill(records);
    records->arrays_are_records = starts_with_rows(block);
    return records;
}

void json_records_close(JsonRecords *records) {
    json_release(records->record);
    input_close(records->input);
    buffer_free(&records->text);
    buffer_free(&records->mended);
    free(records->block);
    free(records);
}

static void copy(JsonRecords *records, size_t size) {
    buffer_add(&records->text, records->next, size);
    records->next += size;
}

static void replace(JsonRecords *records, size_t size, const char *text) {
    buffer_add_text(&records->text, text);
    records->next += size;
}

static void require_more(JsonRecords *records) {
    if (!refill(records))
        json_records_fail(records, "the JSON record that starts here has no end; is it cut short?");
    if (records->text.size > MOST_LINE_BYTES)
        json_records_fail(records,
                          "the JSON record is longer than the limit of %d MiB; a file should be an "
                          "array of documents, or have one a line",
                          MOST_LINE_BYTES >> 20);
}

// Whether an escape of a surrogate is at `text`: of a high one for "89abAB", a low one otherwise.
static bool is_surrogate(const char *text, const char *second_digits) {
    return text[0] == '\\' && text[1] == 'u' && (text[2] == 'd' || text[2] == 'D') && text[3] &&
           strchr(second_digits, text[3]) && isxdigit((unsigned char)text[4]) &&
           isxdigit((unsigned char)text[5]);
}

static void take_escape(JsonRecords *records) {
    enum { SIZE = sizeof "\\u0000" - 1, PAIR_SIZE = 2 * SIZE };
    const char *at = records->next;
    if (is_surrogate(at, "89abAB") && is_surrogate(at + SIZE, "cdefCDEF"))
        copy(records, PAIR_SIZE);
    else if (is_surrogate(at, "89abcdefABCDEF"))
        replace(records, SIZE, "\\ufffd");
    else if (strncmp(at, "\\u0000", SIZE) == 0)
        replace(records, SIZE, " ");
    else
        copy(records, at[1] ? 2 : 1);
}

static void take_string(JsonRecords *records) {
    copy(records, 1);
    for (;;) {
        require_more(records);
        char byte = *records->next;
        if (byte == '"')
            break;
        if (byte == '\n' || !byte)
            json_records_fail(records, "this is not valid JSON: a string on line %zu has no end",
                              records->line);
        if (byte == '\\')
            take_escape(records);
        else
            copy(records, strcspn(records->next, "\"\\\n"));
    }
    copy(records, 1);
}

static bool is_word(const char *text, size_t length, const char *word) {
    return length == strlen(word) && memcmp(text, word, length) == 0;
}

// What is none of these is copied, for the parser to judge.
static void take_bare_value(JsonRecords *records) {
    const char *at = records->next;
    size_t length = larger(strcspn(at, " \t\r\n,:\"[]{}"), 1), sign = *at == '-';
    if (is_word(at, length, "NaN") || is_word(at + sign, length - sign, "Infinity")) {
        replace(records, length, "null");
    } else if (isdigit((unsigned char)at[sign]) && strspn(at, "0123456789+-.eE") == length) {
        buffer_add_byte(&records->text, '"');
        copy(records, length);
        buffer_add_byte(&records->text, '"');
    } else {
        copy(records, length);
    }
}

static void take_record(JsonRecords *records) {
    records->text.size = 0;
    long depth = 0;
    do {
        require_more(records);
        char byte = *records->next;
        depth += (byte == '{' || byte == '[') - (byte == '}' || byte == ']');
        records->line += byte == '\n';
        if (byte == '"')
            take_string(records);
        else if (strchr(" \t\r\n,:[]{}", byte))
            copy(records, 1);
        else
            take_bare_value(records);
    } while (depth > 0);
}

// Steps over what lies between records, which in files put end to end may be a byte-order mark.
static bool find_record(JsonRecords *records) {
    for (bool in_remark = false; refill(records); records->next++) {
        char byte = *records->next;
        records->record_line = records->line += byte == '\n';
        in_remark = in_remark ? byte != '\n' : starts_json_remark(records->next);
        if (in_remark)
            continue;
        if (records->in_array ? byte == ']' : byte == '[' && !records->arrays_are_records)
            records->in_array = !records->in_array;
        else if (strncmp(records->next, "\xef\xbb\xbf", 3) == 0)
            records->next += 2;
        else if (!byte || !strchr(" \t\r\n,\x1a", byte))
            return true;
    }
    if (records->in_array)
        json_records_fail(records, "the JSON array has no end; is it cut short?");
    return false;
}

static const Buffer *as_utf8(JsonRecords *records) {
    const Buffer *text = &records->text;
    size_t valid = utf8_valid_length(text->bytes, text->size);
    if (valid == text->size)
        return text;
    if (!records->warned_of_encoding)
        warn_not_utf8(input_name(records->input), records->record_line, text->bytes[valid]);
    records->warned_of_encoding = true;
    records->mended.size = 0;
    utf8_mend_line(text->bytes, text->size, &records->mended);
    return &records->mended;
}

json_t *json_records_next(JsonRecords *records) {
    json_release(records->record);
    records->record = NULL;
    if (!find_record(records))
        return NULL;
    take_record(records);
    const Buffer *text = as_utf8(records);
    json_error_t error;
    records->record = json_api()->json_loadb(text->bytes, text->size, JSON_DECODE_ANY, &error);
    if (!records->record) {
        records->record_line += error.line > 1 ? (size_t)error.line - 1 : 0;
        json_records_fail(records, "this is not valid JSON: %s", error.text);
    }
    return records->record;
}
