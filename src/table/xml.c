#include "table/xml.h"

#include <expat.h>

#include "base/dynamic.h"
#include "base/error.h"
#include "base/memory.h"

// clang-format off
#define EXPAT_SYMBOLS(X) \
    X(XML_ParserCreate_MM) X(XML_ParserFree) X(XML_SetUserData) X(XML_SetElementHandler) \
    X(XML_SetCharacterDataHandler) X(XML_SetStartDoctypeDeclHandler) X(XML_GetBuffer) \
    X(XML_ParseBuffer) X(XML_GetErrorCode) X(XML_ErrorString)
// clang-format on

DECLARE_LIBRARY(ExpatApi, expat_api, EXPAT_SYMBOLS);
DEFINE_LIBRARY(ExpatApi, expat_api, EXPAT_SYMBOLS, EXPAT_SONAME, "libexpat1", "reading xlsx")

// expat holds every open element, and all of the current tag, so both have limits.
enum { BLOCK = 256 << 10, MOST_DEPTH = 100, MOST_BETWEEN_TAGS = 16 << 20 };

typedef struct {
    XmlHandlers *handlers;
    const char *name;
    size_t depth, since_tag;
    size_t choice_depth; // of the Choice that is being passed over, or 0
} Parsing;

static const char *local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (strcmp(local_name(*attributes), name) == 0 && strncmp(*attributes, "xmlns", 5) != 0)
            return attributes[1];
    return "";
}

static void open_element(void *state, const char *element, const char **attributes) {
    Parsing *parsing = state;
    XmlHandlers *handlers = parsing->handlers;
    parsing->since_tag = 0;
    if (++parsing->depth > MOST_DEPTH)
        fail("%s is damaged: its XML is nested more than %d deep", parsing->name, MOST_DEPTH);
    if (!parsing->choice_depth && strcmp(local_name(element), "Choice") == 0)
        parsing->choice_depth = parsing->depth;
    if (!handlers->is_ended && !parsing->choice_depth)
        handlers->open(handlers->context, local_name(element), attributes);
}

static void close_element(void *state, const char *element) {
    Parsing *parsing = state;
    XmlHandlers *handlers = parsing->handlers;
    handlers->text = NULL;
    if (handlers->close && !handlers->is_ended && !parsing->choice_depth)
        handlers->close(handlers->context, local_name(element));
    if (parsing->depth-- == parsing->choice_depth)
        parsing->choice_depth = 0;
}

static void take_text(void *state, const char *text, int length) {
    const Parsing *parsing = state;
    if (parsing->handlers->text)
        buffer_add(parsing->handlers->text, text, (size_t)length);
}

static void refuse_doctype(void *state, const char *name, const char *system_id,
                           const char *public_id, int has_subset) {
    (void)name, (void)system_id, (void)public_id, (void)has_subset;
    fail("%s is refused: its XML has a DOCTYPE, whose entities could unpack without end",
         ((const Parsing *)state)->name);
}

// With our allocator, running out of memory is told as that, and not as a fault in the XML.
static void *resize_block(void *block, size_t size) {
    return reallocate(block, size, 1);
}

static void *new_block(size_t size) {
    return resize_block(NULL, size);
}

void parse_xml(Input *input, XmlHandlers *handlers) {
    const ExpatApi *expat = expat_api();
    Parsing parsing = {handlers, .name = input_name(input)};
    static const XML_Memory_Handling_Suite MEMORY = {new_block, resize_block, free};
    XML_Parser parser = expat->XML_ParserCreate_MM(NULL, &MEMORY, NULL);
    if (!parser)
        fail("out of memory for XML");
    expat->XML_SetUserData(parser, &parsing);
    expat->XML_SetElementHandler(parser, open_element, close_element);
    expat->XML_SetCharacterDataHandler(parser, take_text);
    expat->XML_SetStartDoctypeDeclHandler(parser, refuse_doctype);
    for (size_t got = BLOCK; got == BLOCK && !handlers->is_ended;) {
        void *block = expat->XML_GetBuffer(parser, BLOCK);
        if (!block)
            fail("out of memory for XML");
        got = input_read(input, block, BLOCK);
        if ((parsing.since_tag += got) > MOST_BETWEEN_TAGS)
            fail("%s is damaged or unpacks without end: its XML goes past the limit of %d MiB "
                 "without a tag",
                 parsing.name, MOST_BETWEEN_TAGS >> 20);
        if (expat->XML_ParseBuffer(parser, (int)got, got < BLOCK) == XML_STATUS_ERROR)
            fail("%s is damaged: its XML has a fault (%s)", parsing.name,
                 expat->XML_ErrorString(expat->XML_GetErrorCode(parser)));
    }
    expat->XML_ParserFree(parser);
    input_close(input);
}
