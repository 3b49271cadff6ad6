#include "stream/fold.h"

#include <utf8proc.h>

#include "stream/utf8.h"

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

void add_folded(const char *text, size_t size, Buffer *folded) {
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
