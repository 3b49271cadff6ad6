#include "stream/excerpts.h"

#include "stream/counts_reader.h"

bool visit_excerpts(const char *counts_path, ExcerptVisitor *visit, void *context) {
    CountsReader *reader = counts_open(&counts_path, 1);
    Documents block = {0};
    char spare[NUMBER_ROOM];
    bool any_text = false;
    while (counts_read(reader, &block))
        for (Document document = {0}; documents_next(&block, &document);) {
            Excerpt excerpt = {document.number, document_name(&document, spare), document.length,
                               document.excerpt ? document.excerpt : ""};
            any_text |= *excerpt.text != '\0';
            visit(context, &excerpt);
        }
    documents_free(&block);
    counts_close(reader);
    return any_text;
}
