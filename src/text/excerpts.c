#include "text/excerpts.h"

#include <stdbool.h>

#include "numeric/random.h"

enum { EXCERPT_BYTES = 200, LONGEST_WORD = 40, KEPT_IN_FULL = 200000 };

// Document n keeps its excerpt with a chance of KEPT_IN_FULL / n. Every part of a corpus then has
// some, and yet a billion documents have fewer than two million.
static bool keeps_excerpt(uint64_t number) {
    return number <= KEPT_IN_FULL || random_bits(0, number) % number < KEPT_IN_FULL;
}

static bool is_blank(char byte) {
    return (unsigned char)byte <= ' ' || byte == '\x7f';
}

// Where to end a text that goes on past EXCERPT_BYTES: after a word, or else after a character.
static size_t cutting_point(const char *text) {
    size_t end = EXCERPT_BYTES;
    for (size_t at = end; at > EXCERPT_BYTES - LONGEST_WORD; at--)
        if (text[at] == ' ')
            return at;
    while ((text[end] & 0xc0) == 0x80)
        end--;
    return end;
}

// Each run of white space and control characters becomes one space.
static void add_excerpt(const char *text, const char *end, Buffer *excerpts) {
    char *excerpt = buffer_room(excerpts, EXCERPT_BYTES + 2);
    size_t size = 0;
    while (end > text && is_blank(end[-1]))
        end--;
    for (bool after_blank = true; text < end && size <= EXCERPT_BYTES; text++) {
        bool blank = is_blank(*text);
        excerpt[size] = (char)(blank ? ' ' : *text);
        size += !(blank & after_blank);
        after_blank = blank;
    }
    excerpts->size += size > EXCERPT_BYTES ? cutting_point(excerpt) : size;
    if (size > EXCERPT_BYTES)
        buffer_add_text(excerpts, "…");
}

void cut_excerpts(const Buffer *chunk, uint64_t before, Buffer *excerpts) {
    size_t documents = 0;
    excerpts->size = 0;
    for (const char *line = chunk->bytes, *last = line + chunk->size; line < last;) {
        const char *end = memchr(line, '\n', (size_t)(last - line));
        if (keeps_excerpt(before + ++documents))
            add_excerpt(line, end, excerpts);
        buffer_add_byte(excerpts, '\0');
        line = end + 1;
    }
    if (excerpts->size == documents)
        excerpts->size = 0;
}
