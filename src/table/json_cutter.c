#include "table/json_cutter.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/error.h"
#include "base/number.h"
#include "base/utf8.h"
#include "io/file_type.h"
#include "io/lines.h"

// Every step may look this far ahead: a surrogate pair, or a number.
enum { BLOCK = 256 << 10, LOOK_AHEAD = 512 };

void fail_in_record(const JsonCutter *cutter, const char *format, ...) {
    FORMAT_MESSAGE(message, format);
    fail("%s:%zu: %s", input_name(cutter->input), cutter->record_line, message);
}

static bool read_block(JsonCutter *cutter) {
    size_t left = (size_t)(cutter->end - cutter->next);
    // No token crosses the end of a line, so a live input need not wait for what comes after it.
    if (left && cutter->end[-1] == '\n' && input_is_live(cutter->input))
        return true;
    cutter->offset += (size_t)(cutter->next - cutter->block);
    memmove(cutter->block, cutter->next, left);
    left += input_read_lines(cutter->input, cutter->block + left, BLOCK - left);
    cutter->block[left] = '\0';
    cutter->next = cutter->block;
    cutter->end = cutter->block + left;
    return left > 0;
}

// False at the end of the input. What is unread has a terminator.
static inline bool refill(JsonCutter *cutter) {
    return cutter->end - cutter->next >= LOOK_AHEAD || read_block(cutter);
}

// Whether the first two lines are each an array, and not of objects.
static bool starts_with_rows(const char *text) {
    text += strspn(text, BYTE_ORDER_MARK " \t\r\n");
    const char *end = strchr(text, '\n');
    return *text == '[' && text[1 + strspn(text + 1, " ")] != '{' && end &&
           end[end[-1] == '\r' ? -2 : -1] == ']' && end[1] == '[';
}

JsonCutter cutter_open(Input *input) {
    char *block = allocate(BLOCK + 1, 1);
    JsonCutter cutter = {input, block, block, block, .line = 1};
    refill(&cutter);
    cutter.arrays_are_records = starts_with_rows(block);
    return cutter;
}

void cutter_close(JsonCutter *cutter) {
    input_close(cutter->input);
    buffer_free(&cutter->text);
    buffer_free(&cutter->mended);
    free(cutter->block);
}

static _Noreturn void fail_wanting(JsonCutter *cutter, const char *wanted) {
    if (!refill(cutter))
        fail("%s is cut short: its JSON has no end", input_name(cutter->input));
    fail("%s is damaged: near byte %" PRIu64 " its JSON should have %s", input_name(cutter->input),
         cutter->offset + (size_t)(cutter->next - cutter->block) + 1, wanted);
}

static void require_more(JsonCutter *cutter) {
    if (!cutter->record_line && !refill(cutter))
        fail_wanting(cutter, "more");
    if (!refill(cutter))
        fail_in_record(cutter, "the JSON record that starts here has no end; is it cut short?");
    if (cutter->record_line && cutter->text.size > MOST_LINE_BYTES)
        fail_in_record(cutter,
                       "the JSON record is longer than the limit of %d MiB; a file should be an "
                       "array of documents, or have one a line",
                       MOST_LINE_BYTES >> 20);
}

static void copy(JsonCutter *cutter, size_t size) {
    buffer_add(&cutter->text, cutter->next, size);
    cutter->next += size;
}

static void replace(JsonCutter *cutter, size_t size, const char *text) {
    buffer_add_text(&cutter->text, text);
    cutter->next += size;
}

// Whether an escape of a surrogate is at `text`: of a high one for "89abAB", a low one otherwise.
static bool is_surrogate(const char *text, const char *second_digits) {
    return text[0] == '\\' && text[1] == 'u' && (text[2] == 'd' || text[2] == 'D') && text[3] &&
           strchr(second_digits, text[3]) && isxdigit((unsigned char)text[4]) &&
           isxdigit((unsigned char)text[5]);
}

static void take_escape(JsonCutter *cutter) {
    enum { SIZE = sizeof "\\u0000" - 1, PAIR_SIZE = 2 * SIZE };
    const char *at = cutter->next;
    if (is_surrogate(at, "89abAB") && is_surrogate(at + SIZE, "cdefCDEF"))
        copy(cutter, PAIR_SIZE);
    else if (is_surrogate(at, "89abcdefABCDEF"))
        replace(cutter, SIZE, "\\ufffd");
    else if (strncmp(at, "\\u0000", SIZE) == 0)
        replace(cutter, SIZE, " ");
    else
        copy(cutter, at[1] ? 2 : 1);
}

static void take_string(JsonCutter *cutter) {
    copy(cutter, 1);
    for (;;) {
        require_more(cutter);
        char byte = *cutter->next;
        if (byte == '"')
            break;
        if ((byte == '\n' || !byte) && cutter->record_line)
            fail_in_record(cutter, "this is not valid JSON: a string on line %zu has no end",
                           cutter->line);
        if (byte == '\\')
            take_escape(cutter);
        else
            copy(cutter, larger(strcspn(cutter->next, "\"\\\n"), 1));
    }
    copy(cutter, 1);
}

static bool is_word(const char *text, size_t length, const char *word) {
    return length == strlen(word) && memcmp(text, word, length) == 0;
}

// Python writes integers of any length, and the parser refuses those past 63 bits.
static bool is_long_integer(const char *text, size_t length) {
    enum { SAFE_DIGITS = 18 };
    return length > SAFE_DIGITS && strspn(text, "0123456789") == length;
}

// What is none of these is copied, for the parser to judge.
static void take_bare_value(JsonCutter *cutter) {
    const char *at = cutter->next;
    size_t length = larger(strcspn(at, JSON_PUNCTUATION), 1), sign = *at == '-';
    if (is_word(at, length, "NaN") || is_word(at + sign, length - sign, "Infinity")) {
        replace(cutter, length, "null");
    } else if ((cutter->record_line || is_long_integer(at + sign, length - sign)) &&
               isdigit((unsigned char)at[sign]) && strspn(at, "0123456789+-.eE") == length) {
        buffer_add_byte(&cutter->text, '"');
        copy(cutter, length);
        buffer_add_byte(&cutter->text, '"');
    } else {
        copy(cutter, length);
    }
}

// On a live input, a record that was cut short would swallow all later ones, and nothing would be
// said. It shows by a brace that opens where JSON can have none.
static void require_place_for_object(const JsonCutter *cutter, long depth) {
    const char *first = cutter->text.bytes, *last = first + cutter->text.size - 1;
    while (is_json_space(*last))
        last--;
    bool may_be_in_array = depth > 1 || *first == '[';
    if (*last != ':' && !(may_be_in_array && (*last == ',' || *last == '[')))
        fail_in_record(cutter, "the JSON record that starts here has no end; is it cut short?");
}

static void take_value(JsonCutter *cutter) {
    cutter->text.size = 0;
    long depth = 0;
    do {
        require_more(cutter);
        char byte = *cutter->next;
        if (byte == '{' && depth && cutter->record_line && input_is_live(cutter->input))
            require_place_for_object(cutter, depth);
        depth += (byte == '{' || byte == '[') - (byte == '}' || byte == ']');
        cutter->line += byte == '\n';
        if (byte == '"')
            take_string(cutter);
        else if (strchr(" \t\r\n,:[]{}", byte))
            copy(cutter, 1);
        else
            take_bare_value(cutter);
    } while (depth > 0);
}

static Buffer *as_utf8(JsonCutter *cutter) {
    Buffer *text = &cutter->text;
    size_t valid = utf8_valid_length(text->bytes, text->size);
    if (valid == text->size)
        return text;
    if (!cutter->warned_of_encoding)
        warn_not_utf8(input_name(cutter->input),
                      cutter->record_line ? cutter->record_line : cutter->line, text->bytes[valid]);
    cutter->warned_of_encoding = true;
    cutter->mended.size = 0;
    utf8_mend_line(text->bytes, text->size, &cutter->mended);
    return &cutter->mended;
}

static const Buffer *next_value(JsonCutter *cutter) {
    take_value(cutter);
    Buffer *text = as_utf8(cutter);
    buffer_text(text);
    return text;
}

// Skips white space, and returns whether anything follows.
static inline bool find_mark(JsonCutter *cutter) {
    for (; refill(cutter); cutter->next++) {
        if (!is_json_space(*cutter->next))
            return true;
        cutter->line += *cutter->next == '\n';
    }
    return false;
}

bool cutter_accept(JsonCutter *cutter, char mark) {
    bool is_there = find_mark(cutter) && *cutter->next == mark;
    cutter->next += is_there;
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

static inline bool ends_value(char byte) {
    return byte == ',' || byte == ':' || byte == ']' || byte == '}' || is_json_space(byte);
}

const Buffer *cutter_take_value(JsonCutter *cutter) {
    if (!find_mark(cutter) || ends_value(*cutter->next))
        fail_wanting(cutter, "a value");
    return next_value(cutter);
}

// A matrix is nearly all numbers, so they are read where they lie.
double cutter_take_number(JsonCutter *cutter) {
    find_mark(cutter);
    const char *end = cutter->next;
    while (*end && !ends_value(*end))
        end++;
    double number;
    if (!parse_real(cutter->next, (size_t)(end - cutter->next), &number)) {
        cutter_take_value(cutter);
        fail_wanting(cutter, "a finite number");
    }
    cutter->next = end;
    return number;
}

void cutter_expect_end(JsonCutter *cutter) {
    if (find_mark(cutter))
        fail_wanting(cutter, "ended");
}

// Steps over what lies between records, which in files put end to end may be a byte-order mark.
static bool find_record(JsonCutter *cutter) {
    for (bool in_remark = false; refill(cutter); cutter->next++) {
        char byte = *cutter->next;
        cutter->record_line = cutter->line += byte == '\n';
        in_remark = in_remark ? byte != '\n' : starts_json_remark(cutter->next);
        if (in_remark)
            continue;
        size_t script = cutter->in_array ? 0 : script_before_json(cutter->next);
        cutter->is_script |= script > 0;
        if (script)
            cutter->next += script - 1;
        else if (cutter->is_script && (byte == ';' || byte == ')'))
            continue;
        else if (cutter->in_array ? byte == ']' : byte == '[' && !cutter->arrays_are_records)
            cutter->in_array = !cutter->in_array;
        else if (strncmp(cutter->next, BYTE_ORDER_MARK, 3) == 0)
            cutter->next += 2;
        else if (!byte || !strchr(" \t\r\n,\x1a", byte))
            return true;
    }
    if (cutter->in_array)
        fail_in_record(cutter, "the JSON array has no end; is it cut short?");
    return false;
}

const Buffer *cutter_next_record(JsonCutter *cutter) {
    return find_record(cutter) ? next_value(cutter) : NULL;
}

bool cutter_is_paused(JsonCutter *cutter) {
    return cutter->next + strspn(cutter->next, " \t\r\n,") == cutter->end &&
           input_is_paused(cutter->input);
}
