// What Unicode says of a character, as far as finding words needs it. All text is valid UTF-8.
#ifndef TTS_TEXT_TOKENS_CHARACTERS_H
#define TTS_TEXT_TOKENS_CHARACTERS_H

#include <stdbool.h>

#include "base/buffer.h"

typedef enum {
    CHARACTER_OTHER,
    CHARACTER_SPACE,
    CHARACTER_LETTER,
    CHARACTER_DIGIT,
    CHARACTER_MARK
} CharacterClass;

CharacterClass classify_beyond_ascii(const char *text, size_t *length);

// The class of the character at `text`, and its length in bytes. The scanner has already cut at
// ASCII white space.
static inline CharacterClass classify(const char *text, size_t *length) {
    unsigned byte = (unsigned char)*text;
    if (byte >= 0x80)
        return classify_beyond_ascii(text, length);
    *length = 1;
    return (byte | 0x20) - 'a' < 26 ? CHARACTER_LETTER
           : byte - '0' < 10        ? CHARACTER_DIGIT
                                    : CHARACTER_OTHER;
}

bool has_letter_or_digit(const char *text, size_t size);

// Whether the character is of a script written without spaces: Chinese, Japanese, Thai and its kin.
bool is_unspaced(const char *text, size_t *length);

// How many letters are of those scripts.
size_t unspaced_letters(const char *text, size_t size);

#endif
