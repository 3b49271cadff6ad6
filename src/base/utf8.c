#include "base/utf8.h"

#include <iconv.h>

#include "base/error.h"

static inline size_t ascii_length(const char *text, size_t size) {
    size_t at = 0;
    for (uint64_t eight; at + 8 <= size; at += 8) {
        memcpy(&eight, text + at, 8);
        if (eight & 0x8080808080808080)
            break;
    }
    while (at < size && (unsigned char)text[at] < 0x80)
        at++;
    return at;
}

bool is_ascii(const char *text, size_t size) {
    return ascii_length(text, size) == size;
}

// 0 where no valid character starts.
static size_t character_length(const char *text, size_t size) {
    utf8proc_int32_t point;
    utf8proc_ssize_t length =
        utf8proc_iterate((const uint8_t *)text, (utf8proc_ssize_t)size, &point);
    return length > 0 ? (size_t)length : 0;
}

size_t utf8_valid_length(const char *text, size_t size) {
    size_t at = 0;
    for (size_t step = 1; step && at < size; at += step)
        step = (unsigned char)text[at] < 0x80 ? ascii_length(text + at, size - at)
                                              : character_length(text + at, size - at);
    return at;
}

static void add_windows_1252(char byte, Buffer *mended) {
    static char known[256][8];
    char *utf8 = known[(unsigned char)byte];
    if (!*utf8) {
        iconv_t converter = iconv_open("UTF-8", "WINDOWS-1252");
        if ((intptr_t)converter == -1)
            fail("this system cannot convert from Windows-1252");
        char *in = &byte, *out = utf8;
        size_t in_left = 1, out_left = sizeof *known - 1;
        if (iconv(converter, &in, &in_left, &out, &out_left) == (size_t)-1) // five are unassigned
            utf8proc_encode_char((unsigned char)byte, (uint8_t *)utf8);
        iconv_close(converter);
    }
    buffer_add_text(mended, utf8);
}

void utf8_mend_line(const char *line, size_t size, Buffer *mended) {
    size_t strays = 0, valid = 0;
    for (size_t at = 0, length; at < size; at += larger(length, 1)) {
        length = character_length(line + at, size - at);
        strays += length == 0;
        valid += length > 1;
    }
    for (size_t at = 0, length; at < size; at += larger(length, 1)) {
        length = character_length(line + at, strays > valid ? 1 : size - at);
        if (length)
            buffer_add(mended, line + at, length);
        else
            add_windows_1252(line[at], mended);
    }
}

void utf8_add_composed(const char *text, size_t size, Buffer *composed) {
    if (is_ascii(text, size)) {
        buffer_add(composed, text, size);
        return;
    }
    uint8_t *normal;
    utf8proc_ssize_t length = utf8proc_map((const uint8_t *)text, (utf8proc_ssize_t)size, &normal,
                                           UTF8PROC_STABLE | UTF8PROC_COMPOSE);
    if (length < 0)
        fail("cannot normalise a word: %s", utf8proc_errmsg(length));
    buffer_add(composed, normal, (size_t)length);
    free(normal);
}

enum {
    SOFT_HYPHEN = 0xad,
    MODIFIER_APOSTROPHE = 0x2bc,
    DOT_ABOVE = 0x307,
    RIGHT_QUOTE = 0x2019,
    WORD_JOINER = 0x2060,
};

static void add_folded_point(int32_t point, Buffer *folded) {
    utf8proc_int32_t points[8] = {'\''};
    utf8proc_ssize_t count = 1;
    int boundary = 0;
    if (point == SOFT_HYPHEN || point == WORD_JOINER)
        return;
    if (point != RIGHT_QUOTE && point != MODIFIER_APOSTROPHE)
        count =
            utf8proc_decompose_char(point, points, COUNT_OF(points), UTF8PROC_CASEFOLD, &boundary);
    for (utf8proc_ssize_t i = 0; i < count; i++) {
        // Turkish İ folds to an i and a dot above, but an i has its dot already.
        if (points[i] == DOT_ABOVE && folded->size && folded->bytes[folded->size - 1] == 'i')
            continue;
        folded->size += (size_t)utf8proc_encode_char(points[i], (uint8_t *)buffer_room(folded, 4));
    }
}

void utf8_add_folded(const char *text, size_t size, Buffer *folded) {
    if (is_ascii(text, size)) {
        char *lower = buffer_room(folded, size);
        for (size_t i = 0; i < size; i++)
            lower[i] = (char)(text[i] >= 'A' && text[i] <= 'Z' ? text[i] | 0x20 : text[i]);
        folded->size += size;
        return;
    }
    // Folding goes a character at a time, so equal texts must have the same characters first.
    Buffer normal = {0}, loose = {0};
    utf8_add_composed(text, size, &normal);
    for (const uint8_t *at = (const uint8_t *)buffer_text(&normal); *at;) {
        utf8proc_int32_t point;
        at += utf8proc_iterate(at, -1, &point);
        add_folded_point(point, &loose);
    }
    utf8_add_composed(buffer_text(&loose), loose.size, folded);
    buffer_free(&normal);
    buffer_free(&loose);
}
