#include "text/tokens/typesetting.h"

#include <utf8proc.h>

#include "base/error.h"
#include "base/options.h"
#include "base/utf8.h"

// ---- Hyphens ----

// Before these the hyphen stands for a part left out, as in "pre- and post-war".
static const char CONJUNCTIONS[] = "and|or|und|oder|bzw|sowie";
// After these it is nearly always the word's own, as in "well-known".
static const char HYPHENATED_STARTS[] = "self|well|half|cross|quasi";

// The length of the hyphen that ends at `end`, or 0: the keyboard's, Unicode's or the soft one.
static size_t hyphen_before(const char *end, const char *first) {
    static const char *const HYPHENS[] = {"-", "\u2010", "\u00ad"};
    for (size_t i = 0; i < COUNT_OF(HYPHENS); i++) {
        size_t length = strlen(HYPHENS[i]);
        if ((size_t)(end - first) >= length && memcmp(end - length, HYPHENS[i], length) == 0)
            return length;
    }
    return 0;
}

static bool is_cased_letter_or_mark(const char *at, size_t *length) {
    utf8proc_category_t category = utf8proc_category(utf8_decode(at, length));
    return category == UTF8PROC_CATEGORY_LL || category == UTF8PROC_CATEGORY_LU ||
           category == UTF8PROC_CATEGORY_MN;
}

// The letters on one side of a hyphen.
typedef struct {
    const char *start, *end;
    size_t letters, capitals;
} WordPart;

static bool is_capital(const char *at) {
    size_t length;
    return utf8proc_category(utf8_decode(at, &length)) == UTF8PROC_CATEGORY_LU;
}

static WordPart part_from(const char *start) {
    WordPart part = {start, .end = start};
    for (size_t length; is_cased_letter_or_mark(part.end, &length); part.end += length) {
        part.letters++;
        part.capitals += is_capital(part.end);
    }
    return part;
}

static WordPart part_before(const char *end, const char *first) {
    const char *start = end;
    for (size_t length; start > first;) {
        const char *previous = start - 1;
        while ((*previous & 0xc0) == 0x80)
            previous--;
        if (!is_cased_letter_or_mark(previous, &length))
            break;
        start = previous;
    }
    return part_from(start);
}

static bool is_among(WordPart part, const char *words) {
    char word[8] = "";
    for (size_t i = 0; part.start + i < part.end && i + 1 < sizeof word; i++)
        word[i] = (char)(part.start[i] | 0x20);
    return choice_position(words, word) >= 0;
}

// Printers leave two letters or more on each side, and break a compound at its own hyphens. The
// case tells Anglo-Saxon and DNA-binding from a broken word.
static bool are_one_word(WordPart head, WordPart tail, const char *first) {
    bool is_in_capitals = head.capitals == head.letters;
    return head.letters > 1 && tail.letters > 1 &&
           tail.capitals == (is_in_capitals ? tail.letters : 0) &&
           !hyphen_before(head.start, first) && (*tail.end != '-' || is_gap(tail.end[1])) &&
           !is_among(tail, CONJUNCTIONS) && !is_among(head, HYPHENATED_STARTS);
}

size_t join_broken_words(Rewrite *text) {
    size_t joined = 0;
    for (const char *at = text->first; (at = find_byte(text, at, INNER_LINE_END));) {
        const char *end = at;
        while (end > text->copied && is_gap(end[-1]))
            end--;
        at = skip_gap(at);
        size_t length = hyphen_before(end, text->copied);
        bool is_soft = length == strlen("\u00ad");
        if (length && (is_soft || are_one_word(part_before(end - length, text->first),
                                               part_from(at), text->first))) {
            replace_part(text, end - length, at, "");
            joined++;
        }
    }
    return joined;
}

// ---- Width ----

enum { FIRST_BYTE = 0xef, FORM_BYTES = 3 }; // of each character of the block U+FF00 to U+FFEF

// Punctuation parts words at any width, so it is left alone, but for the apostrophe.
static bool has_other_width(const char *at) {
    size_t length;
    int32_t point = (unsigned char)*at == FIRST_BYTE ? utf8_decode(at, &length) : 0;
    return point == 0xff07 || (point >= 0xff10 && point <= 0xff19) ||
           (point >= 0xff21 && point <= 0xff3a) || (point >= 0xff41 && point <= 0xff5a) ||
           (point >= 0xff66 && point <= 0xffdc);
}

// A run is mapped whole, since a half-width kana and its voicing mark become one character.
size_t give_usual_width(Rewrite *text) {
    size_t runs = 0;
    for (const char *at = text->first; (at = find_byte(text, at, (char)FIRST_BYTE));) {
        const char *start = at;
        while (has_other_width(at))
            at += FORM_BYTES;
        if (at == start) {
            at++;
            continue;
        }
        uint8_t *usual;
        utf8proc_ssize_t length =
            utf8proc_map((const uint8_t *)start, at - start, &usual,
                         UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT);
        if (length < 0)
            fail("cannot normalise a word: %s", utf8proc_errmsg(length));
        replace_part(text, start, at, (const char *)usual);
        free(usual);
        runs++;
    }
    return runs;
}
