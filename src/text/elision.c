#include "text/elision.h"

#include <ctype.h>

#include "base/buffer.h"
#include "base/option_value.h"

static const char ELIDED[] = "c|d|j|l|m|n|s|t|qu|jusqu|lorsqu|puisqu|quoiqu|quelqu|"
                             "v|ch|gl|un|all|coll|dall|dell|nell|sull|quest|quell|quant|tutt|senz|"
                             "anch|nessun|ciascun|com|cos|dov|bell|buon|mezz|sant";

// Only a vowel or an h can follow. That spares English, whose endings are 's, 't, 'd, 'll and such.
static bool begins_with_vowel(const char *word, size_t length) {
    if (*word == 'y') // n'y and d'Yves, but not d'you
        return length != 3 || strncmp(word, "you", 3) != 0;
    return (unsigned char)*word >= 0x80 || strchr("aeiouh", *word);
}

size_t elided_length(const char *word, size_t length) {
    char head[sizeof "ciascun"] = "";
    const char *mark = memchr(word, '\'', smaller(length, sizeof head));
    if (!mark)
        return 0;
    size_t size = (size_t)(mark - word);
    memcpy(head, word, size);
    return begins_with_vowel(mark + 1, length - size - 1) && choice_position(ELIDED, head) >= 0
               ? size
               : 0;
}

bool is_name_with_apostrophe(const char *token, size_t length) {
    size_t at = length > 5 && memcmp(token, "D’", 4) == 0 ? 4 : 2;
    return length > at + 1 && (at == 4 || memcmp(token, "D'", 2) == 0) &&
           isupper((unsigned char)token[at]) && islower((unsigned char)token[at + 1]);
}
