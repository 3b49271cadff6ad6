#include "text/tokens/addresses.h"

#include <ctype.h>
#include <stdio.h>
#include <strings.h>
#include <utf8proc.h>

#include "text/tokens/scan.h"

// HTML entities. One that is part of a word, as in caf&eacute; or don&#39;t, is spelled out, and
// any other becomes a space or a comma.

enum {
    LONGEST_NAME = 8,
    ENTITY_ROOM = 8,
    WINDOWS_APOSTROPHE = 146,
    FIRST_PRINTED_BEYOND_ASCII = 0xa0
};

typedef struct {
    const char *name, *replacement;
} Entity;

static const Entity NAMED[] = {{"apos", "'"},  {"rsquo", "'"},  {"nbsp", " "},   {"shy", ""},
                               {"szlig", "ß"}, {"oelig", "œ"},  {"OElig", "Œ"},  {"aelig", "æ"},
                               {"AElig", "Æ"}, {"oslash", "ø"}, {"Oslash", "Ø"}, {"eth", "ð"},
                               {"thorn", "þ"}};

// These follow a letter, as in &eacute;. Folding joins the letter and its combining mark.
static const Entity ACCENTS[] = {{"grave", "\u0300"}, {"acute", "\u0301"}, {"circ", "\u0302"},
                                 {"tilde", "\u0303"}, {"uml", "\u0308"},   {"ring", "\u030a"},
                                 {"caron", "\u030c"}, {"cedil", "\u0327"}};

static const char *replacement_in(const Entity *table, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(table[i].name, name) == 0)
            return table[i].replacement;
    return NULL;
}

static bool read_number(const char *name, char *replacement) {
    bool is_hex = tolower(*name) == 'x';
    char *end;
    long point = strtol(name + is_hex, &end, is_hex ? 16 : 10);
    if (*end || end == name + is_hex)
        return false;
    if (point == WINDOWS_APOSTROPHE)
        point = '\'';
    if (point < ' ' || (point > '~' && point < FIRST_PRINTED_BEYOND_ASCII) ||
        !utf8proc_codepoint_valid((int32_t)point))
        point = ' ';
    replacement[utf8proc_encode_char((int32_t)point, (uint8_t *)replacement)] = '\0';
    return true;
}

// A name that we do not know counts if it is in small letters, so that "AT&T;" is left alone.
static bool read_name(const char *name, char *replacement) {
    const char *accent = replacement_in(ACCENTS, COUNT_OF(ACCENTS), name + 1);
    const char *known = replacement_in(NAMED, COUNT_OF(NAMED), name);
    snprintf(replacement, ENTITY_ROOM, "%.*s%s", accent != NULL, name,
             accent  ? accent
             : known ? known
                     : ",");
    return accent || known || (islower(name[0]) && islower(name[1]));
}

static const char *read_after_ampersand(const char *text, char *replacement) {
    char name[LONGEST_NAME + 1] = "";
    bool is_number = *text == '#';
    size_t length = 0;
    for (text += is_number; length < LONGEST_NAME && isalnum((unsigned char)*text); text++)
        name[length++] = *text;
    return *text == ';' && (is_number ? read_number : read_name)(name, replacement) ? text + 1
                                                                                    : NULL;
}

// `text` begins with an ampersand. If that begins an entity, stores what stands for it, terminated,
// and returns where it ends. Otherwise returns NULL.
static const char *read_entity(const char *text, char replacement[ENTITY_ROOM]) {
    // Scraped text is often escaped twice, as in &amp;quot;.
    const char *end =
        strncmp(text, "&amp;", 5) == 0 ? read_after_ampersand(text + 5, replacement) : NULL;
    return end ? end : read_after_ampersand(text + 1, replacement);
}

// Web and mail addresses.

enum { LONGEST_HOST = 255 };

static bool is_alnum_or(char byte, const char *marks) {
    return isalnum((unsigned char)byte) || (byte && strchr(marks, byte));
}

static const char *run_start(const char *at, const char *first, const char *marks) {
    const char *limit = at - smaller((size_t)(at - first), LONGEST_HOST);
    while (at > limit && is_alnum_or(at[-1], marks))
        at--;
    return at;
}

// A path may have letters of any alphabet, as Wikipedia's do. Characters of three bytes end it:
// they are punctuation, or Chinese, which goes on without a space.
static const char *address_end(const char *at) {
    for (;;) {
        unsigned char byte = (unsigned char)*at;
        if (byte > 0xc2 && byte < 0xe0)
            at += 2;
        else if (is_alnum_or(*at, "-._~:/?#@!$&'()*+;=%"))
            at++;
        else
            return at;
    }
}

// Where the last label of a host's name begins, or NULL if there is only one.
static const char *last_label(const char *host, const char *end) {
    const char *dot = memrchr(host, '.', (size_t)(end - host));
    return dot && dot > host && isalnum((unsigned char)dot[-1]) ? dot + 1 : NULL;
}

// Without a scheme, only the commonest endings tell "bit.ly/x" from "node.js/react".
static bool is_known_host(const char *host, const char *end) {
    static const char ENDINGS[] = " com org edu gov info io co ly gl be me tv eu uk de fr es it nl "
                                  "at ch ru cn jp br pt ca au net ";
    const char *label = last_label(host, end);
    char wanted[8] = " ";
    if (!label || end - label < 2 || end - label > 4 || strncasecmp(host, "asp.net", 7) == 0)
        return false;
    memcpy(wanted + 1, label, (size_t)(end - label));
    wanted[end - label + 1] = ' ';
    return strstr(ENDINGS, wanted) != NULL;
}

typedef struct {
    const char *start, *end; // `end` is NULL if there is none
} Address;

static Address mail_around(const char *at_sign, const char *first) {
    const char *start = run_start(at_sign, first, "._%+-"), *end = at_sign + 1;
    while (is_alnum_or(*end, "-") || (*end == '.' && isalnum((unsigned char)end[1])))
        end++;
    const char *label = last_label(at_sign + 1, end);
    return (Address){start,
                     start < at_sign && label && isalpha((unsigned char)*label) ? end : NULL};
}

// The address that an "@", a "/" or a "ww" belongs to. It begins no earlier than `first`.
static Address address_around(const char *trigger, const char *first) {
    if (*trigger == '@')
        return mail_around(trigger, first);
    if (*trigger != '/') {
        bool is_web = strncasecmp(trigger, "www.", 4) == 0 && isalnum((unsigned char)trigger[4]) &&
                      run_start(trigger, first, "") == trigger;
        return (Address){trigger, is_web ? address_end(trigger) : NULL};
    }
    if (trigger[1] == '/' && trigger - first > 1 && trigger[-1] == ':' &&
        isalnum((unsigned char)trigger[-2]))
        return (Address){run_start(trigger - 1, first, ""), address_end(trigger)};
    const char *host = run_start(trigger, first, ".-");
    return (Address){host, is_known_host(host, trigger) ? address_end(trigger) : NULL};
}

// Finding and replacing both kinds of markup.

// Marks the bytes of a vector where markup may begin, or may have begun just before. `next` is the
// vector that starts one byte later.
#define ARE_TRIGGERS(bytes, next)                                                                  \
    (((bytes) == '@') | ((bytes) == '&') | ((bytes) == '/') |                                      \
     ((((bytes) | 0x20) == 'w') & (((next) | 0x20) == 'w')))

static inline uint64_t triggers_at(const char *text) {
    uint64_t mask = 0;
    for (size_t at = 0; at < SCAN_STEP; at += sizeof(Bytes)) {
        Bytes bytes = bytes_at(text + at), next = bytes_at(text + at + 1);
        mask |= bits_of(ARE_TRIGGERS(bytes, next)) << at;
    }
    return mask;
}

static const char *next_trigger(const char *at, const char *end) {
    for (; at < end; at += SCAN_STEP) {
        uint64_t triggers = triggers_at(at);
        if (triggers)
            return at + __builtin_ctzll(triggers);
    }
    return end;
}

#ifdef HAS_X86_KERNELS
#include <immintrin.h>

FOR_AVX2 static const char *next_trigger_wide(const char *at, const char *end) {
    typedef uint8_t WideBytes __attribute__((vector_size(32), aligned(1), may_alias));
#pragma GCC unroll 2
    for (; at < end; at += sizeof(WideBytes)) {
        WideBytes bytes = *(const WideBytes *)at, next = *(const WideBytes *)(at + 1);
        unsigned triggers = (unsigned)_mm256_movemask_epi8((__m256i)ARE_TRIGGERS(bytes, next));
        if (triggers)
            return at + __builtin_ctz(triggers);
    }
    return end;
}
#endif

size_t replace_addresses_and_entities(Rewrite *text) {
    const char *(*find)(const char *, const char *) = next_trigger;
#ifdef HAS_X86_KERNELS
    find = cpu_level() >= CPU_AVX2 ? next_trigger_wide : find;
#endif
    size_t addresses = 0;
    for (const char *trigger = text->first; (trigger = find(trigger, text->end)) < text->end;) {
        char replacement[ENTITY_ROOM] = ",";
        Address found = *trigger == '&' ? (Address){trigger, read_entity(trigger, replacement)}
                                        : address_around(trigger, text->copied);
        if (!found.end) {
            trigger++;
            continue;
        }
        addresses += *trigger != '&';
        replace_part(text, found.start, found.end, replacement);
        trigger = found.end;
    }
    return addresses;
}
