#include "import/name_traits.h"

#include "base/number.h"
#include "stream/field.h"

enum { BODY_SAMPLE = 200 };

static bool is_lower(char byte) {
    return byte >= 'a' && byte <= 'z';
}

static bool is_upper(char byte) {
    return byte >= 'A' && byte <= 'Z';
}

static const char *name_of(const Side *side, size_t line) {
    return side->axis->names.count ? names_text(&side->axis->names, line) : "";
}

unsigned line_traits(const Side *side, size_t line) {
    const char *name = name_of(side, line);
    unsigned traits = strpbrk(name, "0123456789;|") ||
                      (*name && strstr(name + 1 + (*name == 'X' && name[1]), "__"));
    for (; *name; name++)
        traits |= is_lower(*name) ? NAME_LOWER : is_upper(*name) ? NAME_UPPER : 0;
    return traits;
}

unsigned traits_unlike_body(const Side *side, size_t line, bool last, size_t run) {
    size_t body = side->trusted - run, seen = smaller(body, BODY_SAMPLE), differ[3] = {0};
    unsigned own = line_traits(side, line), unlike = 0;
    for (size_t i = 0; i < seen; i++) {
        unsigned other = line_traits(side, line_from_end(side, last, run + i * body / seen));
        for (size_t t = 0; t < COUNT_OF(differ); t++)
            differ[t] += (own ^ other) >> t & 1;
    }
    for (size_t t = 0; t < COUNT_OF(differ); t++)
        unlike |= (unsigned)(seen && 10 * differ[t] >= 9 * seen) << t;
    return unlike;
}

// A capital after a small letter starts a word, as in EffectiveLength.
bool name_has_word(const Side *side, size_t line, const char *words) {
    for (const char *at = name_of(side, line); *at;) {
        size_t length = 0;
        while (is_upper(at[length]))
            length++;
        while (is_lower(at[length]))
            length++;
        if (length && field_is((Field){(char *)at, length}, words))
            return true;
        at += larger(length, 1);
    }
    return false;
}

// A blank name was replaced by its position, which is at least the line's number here.
bool is_nameless(const Side *side, size_t line) {
    const char *name = name_of(side, line), *neighbour = name_of(side, line ? line - 1 : 1);
    uint64_t position, other;
    return parse_count(name, strlen(name), &position) && position > line &&
           position <= line + 1 + side->count + 8 &&
           !parse_count(neighbour, strlen(neighbour), &other);
}
