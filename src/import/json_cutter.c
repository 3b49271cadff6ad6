#include "import/json_cutter.h"

#include <inttypes.h>

#include "base/error.h"
#include "base/number.h"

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
