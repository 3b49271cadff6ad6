// Stands in where the build has no Jansson.
#include "base/dynamic.h"
#include "text/sources/json_documents.h"

static _Noreturn void refuse(void) {
    fail_built_without("Jansson", "libjansson-dev", "reading JSON");
}

JsonDocuments *json_documents_open(Input *input, const TextOptions *options) {
    (void)input, (void)options;
    refuse();
}

void json_documents_close(JsonDocuments *documents) {
    (void)documents;
    refuse();
}

bool json_documents_next(JsonDocuments *documents, Buffer *text, Field *id) {
    (void)documents, (void)text, (void)id;
    refuse();
}

bool json_documents_are_paused(JsonDocuments *documents) {
    (void)documents;
    refuse();
}

LineRange json_documents_lines(const JsonDocuments *documents) {
    (void)documents;
    refuse();
}
