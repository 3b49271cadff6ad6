#include "text/tokens/characters.h"

#include <utf8proc.h>

enum {
    NEXT_LINE = 0x85,
    ZERO_WIDTH_SPACE = 0x200b,
    NON_JOINER = 0x200c,
    JOINER = 0x200d,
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

bool has_letter_or_digit(const char *text, size_t size) {
    for (size_t at = 0, step; at < size; at += step) {
        CharacterClass class = classify(text + at, &step);
        if (class == CHARACTER_LETTER || class == CHARACTER_DIGIT)
            return true;
    }
    return false;
}

// Kana count among these, and so does the mark that repeats an ideograph.
static bool is_ideograph(int32_t point) {
    return (point >= 0x3040 && point < 0xa000) || (point >= 0x20000 && point < 0x32000) ||
           point == 0x3005;
}

// Thai, Lao, Burmese and Khmer.
static bool is_unspaced_alphabet(int32_t point) {
    return (point >= 0xe00 && point < 0xf00) || (point >= 0x1000 && point < 0x10a0) ||
           (point >= 0x1780 && point < 0x1800);
}

bool is_unspaced(const char *text, size_t *length) {
    *length = 1;
    int32_t point = (unsigned char)*text < 0x80 ? 0 : decode(text, length);
    return is_ideograph(point) || is_unspaced_alphabet(point);
}

size_t unspaced_letters(const char *text, size_t size) {
    size_t ideographs = 0, alphabetic = 0;
    for (size_t at = 0, step; at < size; at += step) {
        int32_t point = decode(text + at, &step);
        ideographs += is_ideograph(point);
        alphabetic += is_unspaced_alphabet(point);
    }
    return ideographs + alphabetic / 2; // an alphabet spells a syllable in several letters
}
