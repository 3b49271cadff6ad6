// Stands in where the build has no expat.
#include "stream/xml.h"

#include "base/dynamic.h"

static _Noreturn void refuse(void) {
    fail_built_without("expat", "libexpat1-dev", "reading xlsx");
}

void parse_xml(Input *input, XmlHandlers *handlers) {
    (void)input, (void)handlers;
    refuse();
}

const char *xml_attribute(const char **attributes, const char *name) {
    (void)attributes, (void)name;
    refuse();
}
