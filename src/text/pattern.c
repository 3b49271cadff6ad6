#include "text/pattern.h"

#include <utf8proc.h>

enum { FIRST_BEYOND_ASCII = 0x80 };

// Returns the length of the character. A byte that is not UTF-8 has the code -1.
static size_t decode(const char *text, int32_t *code) {
    utf8proc_ssize_t length = utf8proc_iterate((const uint8_t *)text, -1, code);
    return length > 0 ? (size_t)length : 1;
}

static void add_range(int32_t first, int32_t last, Buffer *spelled) {
    if (first < FIRST_BEYOND_ASCII) {
        buffer_format(spelled, "%c-\x7f", first);
        first = FIRST_BEYOND_ASCII;
    }
    for (int32_t code = first; code <= last; code++)
        if (utf8proc_codepoint_valid(code))
            spelled->size += (size_t)utf8proc_encode_char(code, (uint8_t *)buffer_room(spelled, 4));
}

// Takes one character, range or class of a bracket expression, and returns its length.
static size_t add_item(const char *at, Buffer *spelled) {
    int32_t first, last = 0;
    size_t length = decode(at, &first);
    const char *end = *at == '[' && at[1] && strchr(":.=", at[1])
                          ? strstr(at + 2, (char[]){at[1], ']', 0})
                          : NULL;
    if (end)
        length = (size_t)(end - at) + 2;
    else if (at[length] == '-' && at[length + 1] && at[length + 1] != ']')
        length += 1 + decode(at + length + 1, &last);
    if (last >= FIRST_BEYOND_ASCII && first > 0 && first <= last)
        add_range(first, last, spelled);
    else
        buffer_add(spelled, at, length);
    return length;
}

// A bracket that comes first in the list is a character of it.
static size_t add_brackets(const char *start, Buffer *spelled) {
    const char *items = start + 1 + (start[1] == '^'), *at = items;
    buffer_add(spelled, start, (size_t)(items - start));
    while (*at && (*at != ']' || at == items))
        at += add_item(at, spelled);
    return (size_t)(at - start);
}

void spell_out_pattern(const char *pattern, Buffer *spelled) {
    for (size_t length; *pattern; pattern += length) {
        length = *pattern == '\\' && pattern[1] ? 2 : 1;
        if (*pattern == '[')
            length = add_brackets(pattern, spelled);
        else if (length == 2 && (pattern[1] == 'd' || pattern[1] == 'D'))
            buffer_add_text(spelled, pattern[1] == 'd' ? "[0-9]" : "[^0-9]");
        else
            buffer_add(spelled, pattern, length);
    }
}
