// Parses an XML input with expat, which is loaded at its first use.
#ifndef TTS_TABLE_XML_H
#define TTS_TABLE_XML_H

#include "base/buffer.h"
#include "io/bytes.h"

// Names come without their namespace prefixes. `attributes` has names and values in turn.
typedef struct {
    void (*open)(void *context, const char *element, const char **attributes);
    void (*close)(void *context, const char *element); // may be NULL
    void *context;
    Buffer *text;  // the handlers point this at a buffer to have the characters that follow
    bool is_ended; // and set this to have nothing more
} XmlHandlers;

// Takes the input over. Stops with an error if the XML is not well formed, or declares entities.
// An AlternateContent says one thing twice: as a Choice for readers that know some extension, and
// as a Fallback for the rest (ECMA-376, part 3). The handlers see only the second.
void parse_xml(Input *input, XmlHandlers *handlers);

// The value of an attribute, whatever its prefix, or "".
const char *xml_attribute(const char **attributes, const char *name);

#endif
