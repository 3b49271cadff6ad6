#include "text/markup.h"

#include <ctype.h>
#include <strings.h>

#include "text/byte_vectors.h"
#include "text/entities.h"

enum { LONGEST_HOST = 255 };

// The places among the next SCAN_STEP bytes where markup may begin, or may have begun just before.
static inline uint64_t signs_at(const char *text) {
    uint64_t mask = 0;
    for (size_t at = 0; at < SCAN_STEP; at += sizeof(Bytes)) {
        Bytes bytes = bytes_at(text + at);
        Truths is_double_w = ((bytes | 0x20) == 'w') & ((bytes_at(text + at + 1) | 0x20) == 'w');
        mask |= bits_of((bytes == '@') | (bytes == '&') | (bytes == '/') | is_double_w) << at;
    }
    return mask;
}

static const char *next_sign(const char *at, const char *end) {
    for (; at < end; at += SCAN_STEP) {
        uint64_t signs = signs_at(at);
        if (signs)
            return at + __builtin_ctzll(signs);
    }
    return end;
}

static bool is_in(char byte, const char *marks) {
    return isalnum((unsigned char)byte) || (byte && strchr(marks, byte));
}

static const char *run_start(const char *at, const char *first, const char *marks) {
    const char *limit = at - smaller((size_t)(at - first), LONGEST_HOST);
    while (at > limit && is_in(at[-1], marks))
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
        else if (is_in(*at, "-._~:/?#@!$&'()*+;=%"))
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

static Address mail_around(const char *sign, const char *first) {
    const char *start = run_start(sign, first, "._%+-"), *end = sign + 1;
    while (is_in(*end, "-") || (*end == '.' && isalnum((unsigned char)end[1])))
        end++;
    const char *label = last_label(sign + 1, end);
    return (Address){start, start < sign && label && isalpha((unsigned char)*label) ? end : NULL};
}

// The address that a sign belongs to. It begins no earlier than `first`.
static Address address_around(const char *sign, const char *first) {
    if (*sign == '@')
        return mail_around(sign, first);
    if (*sign != '/') {
        bool is_web = strncasecmp(sign, "www.", 4) == 0 && isalnum((unsigned char)sign[4]) &&
                      run_start(sign, first, "") == sign;
        return (Address){sign, is_web ? address_end(sign) : NULL};
    }
    if (sign[1] == '/' && sign - first > 1 && sign[-1] == ':' && isalnum((unsigned char)sign[-2]))
        return (Address){run_start(sign - 1, first, ""), address_end(sign)};
    const char *host = run_start(sign, first, ".-");
    return (Address){host, is_known_host(host, sign) ? address_end(sign) : NULL};
}

bool strip_markup(const Buffer *chunk, Buffer *cleaned, uint64_t *addresses) {
    const char *copied = chunk->bytes, *end = copied + chunk->size;
    cleaned->size = 0;
    for (const char *sign = copied; (sign = next_sign(sign, end)) < end;) {
        char meaning[ENTITY_ROOM] = ",";
        Address found = *sign == '&' ? (Address){sign, read_entity(sign, meaning)}
                                     : address_around(sign, copied);
        if (!found.end) {
            sign++;
            continue;
        }
        *addresses += *sign != '&';
        buffer_add(cleaned, copied, (size_t)(found.start - copied));
        buffer_add_text(cleaned, meaning);
        sign = copied = found.end;
    }
    if (copied == chunk->bytes)
        return false;
    buffer_add(cleaned, copied, (size_t)(end - copied));
    return true;
}
