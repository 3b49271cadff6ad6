#include "text/document_names.h"

#include "stream/counts_reader.h"
#include "stream/field.h"

Names document_names(const char *const *counts, size_t count) {
    Names names = {0};
    DistinctNames distinct = {.names = &names};
    CountsReader *reader = counts_open(counts, count);
    reader->skips_excerpts = true;
    Documents block = {0};
    char spare[NUMBER_ROOM];
    while (counts_read(reader, &block))
        for (Document d = {0}; documents_next(&block, &d);) {
            char *name = (char *)document_name(&d, spare);
            add_distinct(&distinct, (Field){name, strlen(name)});
        }
    distinct_names_finish(&distinct, counts[0]);
    documents_free(&block);
    counts_close(reader);
    return names;
}
