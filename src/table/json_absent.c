// Stands in where the build has no Jansson.
#include "base/dynamic.h"
#include "table/json_scalar.h"

void require_json_parser(void) {
    fail_built_without("Jansson", "libjansson-dev", "reading JSON");
}

const char *json_decode(const char *spelling, size_t length, Buffer *text) {
    (void)spelling, (void)length, (void)text;
    require_json_parser();
    return NULL;
}
