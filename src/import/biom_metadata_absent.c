// Stands in where the build has no Jansson.
#include "import/biom_metadata.h"

#include "base/dynamic.h"

static _Noreturn void refuse(void) {
    fail_built_without("Jansson", "libjansson-dev", "reading the JSON in BIOM");
}

void read_biom_entries(Field json, const char *key, Axis *axis, const char *source) {
    (void)json, (void)key, (void)axis, (void)source;
    refuse();
}

void read_biom_metadata(Field json, Facts *facts, const char *source) {
    (void)json, (void)facts, (void)source;
    refuse();
}
