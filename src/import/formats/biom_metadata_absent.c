// Stands in where the build has no Jansson.
#include "base/dynamic.h"
#include "import/formats/biom_metadata.h"

static _Noreturn void refuse(void) {
    fail_built_without("Jansson", "libjansson-dev", "reading the JSON in BIOM");
}

void read_biom_entries(Field json, const char *key, Axis *axis, const char *source) {
    (void)json, (void)key, (void)axis, (void)source;
    refuse();
}

void read_biom_metadata(Field json, Annotations *annotations, const char *source) {
    (void)json, (void)annotations, (void)source;
    refuse();
}
