// Stands in where the build has no expat.
#include "base/dynamic.h"
#include "table/xml.h"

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
