#include "text/characters.h"

#include <utf8proc.h>

#include "stream/utf8.h"

enum {
    NEXT_LINE = 0x85,
    SOFT_HYPHEN = 0xad,
    DOTTED_CAPITAL_I = 0x130,
    MODIFIER_APOSTROPHE = 0x2bc,
    ZERO_WIDTH_SPACE = 0x200b,
    NON_JOINER = 0x200c,
    JOINER = 0x200d,
    RIGHT_QUOTE = 0x2019,
    WORD_JOINER = 0x2060,
    BYTE_ORDER_MARK = 0xfeff,
};

static int32_t decode(const char *text, size_t *length) {
    utf8proc_int32_t point;
    utf8proc_ssize_t taken = utf8proc_iterate((const uint8_t *)text, -1, &point);
    *length = taken > 0 ? (size_t)taken : 1;
    return point;
}

CharacterClass classify_beyond_ascii(const char *text, size_t *length) {
    int32_t point = decode(text, length);
    // A byte-order mark in mid-file is the seam of files joined by cat.
    if (point == NEXT_LINE || point == BYTE_ORDER_MARK || point == ZERO_WIDTH_SPACE)
        return CHARACTER_SPACE;
    if (point == NON_JOINER || point == JOINER)
        return CHARACTER_MARK; // part of Persian spelling
    utf8proc_category_t category = utf8proc_category(point);
    if (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO)
        return CHARACTER_LETTER;
    if (category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME)
        return CHARACTER_MARK;
    if (category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP)
        return CHARACTER_SPACE;
    return category == UTF8PROC_CATEGORY_ND ? CHARACTER_DIGIT : CHARACTER_OTHER;
}

size_t unspaced_letters(const char *text, size_t size) {
    size_t ideographs = 0, alphabetic = 0;
    for (size_t at = 0, step; at < size; at += step) {
        int32_t point = decode(text + at, &step);
        ideographs += (point >= 0x3040 && point < 0xa000) || (point >= 0x20000 && point < 0x32000);
        alphabetic += (point >= 0xe00 && point < 0xf00) || (point >= 0x1000 && point < 0x10a0) ||
                      (point >= 0x1780 && point < 0x1800);
    }
    return ideographs + alphabetic / 2; // Thai, Lao, Burmese and Khmer spell a syllable in several
}

static void add_folded_point(int32_t point, Buffer *folded) {
    utf8proc_int32_t points[8] = {point};
    utf8proc_ssize_t count = 1;
    int boundary = 0;
    if (point == SOFT_HYPHEN || point == WORD_JOINER)
        return;
    if (point == RIGHT_QUOTE || point == MODIFIER_APOSTROPHE)
        points[0] = '\'';
    else if (point == DOTTED_CAPITAL_I)
        points[0] = 'i';
    else
        count =
            utf8proc_decompose_char(point, points, COUNT_OF(points), UTF8PROC_CASEFOLD, &boundary);
    for (utf8proc_ssize_t i = 0; i < count; i++)
        folded->size += (size_t)utf8proc_encode_char(points[i], (uint8_t *)buffer_room(folded, 4));
}

void add_folded(const char *text, size_t size, Buffer *folded) {
    if (is_ascii(text, size)) {
        char *lower = buffer_room(folded, size);
        for (size_t i = 0; i < size; i++)
            lower[i] = (char)(text[i] >= 'A' && text[i] <= 'Z' ? text[i] | 0x20 : text[i]);
        folded->size += size;
        return;
    }
    Buffer loose = {0};
    for (size_t at = 0, step; at < size; at += step)
        add_folded_point(decode(text + at, &step), &loose);
    utf8_add_composed(buffer_text(&loose), loose.size, folded);
    buffer_free(&loose);
}
