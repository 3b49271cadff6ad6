#include "stream/escape.h"

#include "base/visible.h"

static const char SPECIAL[] = "\t\n\r\\", LETTERS[] = "tnr\\";

void add_escaped(Buffer *buffer, const char *text) {
    for (;;) {
        size_t ordinary = 0; // names are short, and strcspn is slow to start
        while ((unsigned char)text[ordinary] > '\r' ? text[ordinary] != '\\'
                                                    : !strchr(SPECIAL, text[ordinary]))
            ordinary++;
        buffer_add(buffer, text, ordinary);
        text += ordinary;
        if (!*text)
            return;
        buffer_add_byte(buffer, '\\');
        buffer_add_byte(buffer, LETTERS[strchr(SPECIAL, *text++) - SPECIAL]);
    }
}

size_t unescape(char *text, size_t length) {
    if (!memchr(text, '\\', length))
        return length;
    size_t kept = 0;
    for (size_t i = 0; i < length; i++) {
        const char *letter =
            text[i] == '\\' && i + 1 < length ? strchr(LETTERS, text[i + 1]) : NULL;
        text[kept++] = *(letter ? &SPECIAL[letter - LETTERS] : &text[i]);
        i += letter != NULL;
    }
    text[kept] = '\0';
    return kept;
}

void add_visible(Buffer *buffer, const char *text) {
    Buffer escaped = {0};
    add_escaped(&escaped, text);
    for (const char *at = buffer_text(&escaped); *at;)
        buffer->size += visible_character(&at, buffer_room(buffer, VISIBLE_MOST));
    buffer_free(&escaped);
}
