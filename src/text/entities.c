#include "text/entities.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "base/memory.h"

enum { LONGEST_NAME = 8, WINDOWS_APOSTROPHE = 146, FIRST_PRINTED_BEYOND_ASCII = 0xa0 };

typedef struct {
    const char *name, *meaning;
} Entity;

static const Entity NAMED[] = {{"apos", "'"},  {"rsquo", "'"},  {"nbsp", " "},   {"shy", ""},
                               {"szlig", "ß"}, {"oelig", "œ"},  {"OElig", "Œ"},  {"aelig", "æ"},
                               {"AElig", "Æ"}, {"oslash", "ø"}, {"Oslash", "Ø"}, {"eth", "ð"},
                               {"thorn", "þ"}};

// These follow a letter, as in &eacute;. Folding joins the letter and its combining mark.
static const Entity ACCENTS[] = {{"grave", "\u0300"}, {"acute", "\u0301"}, {"circ", "\u0302"},
                                 {"tilde", "\u0303"}, {"uml", "\u0308"},   {"ring", "\u030a"},
                                 {"caron", "\u030c"}, {"cedil", "\u0327"}};

static const char *meaning_in(const Entity *table, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(table[i].name, name) == 0)
            return table[i].meaning;
    return NULL;
}

static bool read_number(const char *name, char *meaning) {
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
    meaning[utf8proc_encode_char((int32_t)point, (uint8_t *)meaning)] = '\0';
    return true;
}

// A name that we do not know counts if it is in small letters, so that "AT&T;" is left alone.
static bool read_name(const char *name, char *meaning) {
    const char *accent = meaning_in(ACCENTS, COUNT_OF(ACCENTS), name + 1);
    const char *known = meaning_in(NAMED, COUNT_OF(NAMED), name);
    snprintf(meaning, ENTITY_ROOM, "%.*s%s", accent != NULL, name,
             accent  ? accent
             : known ? known
                     : ",");
    return accent || known || (islower(name[0]) && islower(name[1]));
}

static const char *read_after_ampersand(const char *text, char *meaning) {
    char name[LONGEST_NAME + 1] = "";
    bool is_number = *text == '#';
    size_t length = 0;
    for (text += is_number; length < LONGEST_NAME && isalnum((unsigned char)*text); text++)
        name[length++] = *text;
    return *text == ';' && (is_number ? read_number : read_name)(name, meaning) ? text + 1 : NULL;
}

const char *read_entity(const char *text, char meaning[ENTITY_ROOM]) {
    // Scraped text is often escaped twice, as in &amp;quot;.
    const char *end =
        strncmp(text, "&amp;", 5) == 0 ? read_after_ampersand(text + 5, meaning) : NULL;
    return end ? end : read_after_ampersand(text + 1, meaning);
}
