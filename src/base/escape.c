#include "base/escape.h"

#include "base/log.h"

static const char SPECIAL[] = "\t\n\r\\", LETTERS[] = "tnr\\";

static inline bool is_ordinary(char byte) {
    return (unsigned char)byte > '"' ? byte != '\\' : byte != '"' && !strchr(SPECIAL, byte);
}

void add_escaped(Buffer *buffer, const char *text) {
    for (;; text++) {
        size_t ordinary = 0; // names are short, and strcspn is slow to start
        while (is_ordinary(text[ordinary]))
            ordinary++;
        buffer_add(buffer, text, ordinary);
        text += ordinary;
        if (!*text)
            return;
        if (*text == '"')
            buffer_add_text(buffer, ESCAPED_QUOTE);
        else
            buffer_add(buffer, (char[]){'\\', LETTERS[strchr(SPECIAL, *text) - SPECIAL]}, 2);
    }
}

size_t unescape(char *text, size_t length) {
    if (!memchr(text, '\\', length))
        return length;
    size_t kept = 0, quote = strlen(ESCAPED_QUOTE);
    for (size_t i = length > 1 && *text == '\\' && starts_formula(text + 1); i < length; i++) {
        const char *letter =
            text[i] == '\\' && i + 1 < length ? strchr(LETTERS, text[i + 1]) : NULL;
        if (i + quote <= length && memcmp(text + i, ESCAPED_QUOTE, quote) == 0) {
            text[kept++] = '"';
            i += quote - 1;
            continue;
        }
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
