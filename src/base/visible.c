#include "base/visible.h"

#include <stdio.h>

size_t visible_character(const char **text, char *shown) {
    const unsigned char *bytes = (const unsigned char *)*text;
    if (bytes[0] == 0xc2 && bytes[1] >= 0x80 && bytes[1] < 0xa0) { // C1 controls, in UTF-8
        *text += 2;
        return (size_t)snprintf(shown, VISIBLE_MOST, "\\u%04x", bytes[1]);
    }
    *text += 1;
    if (bytes[0] < 0x20 || bytes[0] == 0x7f)
        return (size_t)snprintf(shown, VISIBLE_MOST, "\\x%02x", bytes[0]);
    *shown = (char)bytes[0];
    return 1;
}
