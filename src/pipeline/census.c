#include "pipeline/census.h"

#include "base/error.h"
#include "pipeline/files.h"
#include "pipeline/pool.h"
#include "pipeline/recipe.h"
#include "stream/counts_reader.h"
#include "stream/field.h"
#include "text/labels.h"

static Names document_names(const char *counts) {
    Names names = {0};
    DistinctNames distinct = {.names = &names};
    CountsReader *reader = counts_open(&counts, 1);
    Documents block = {0};
    char spare[NUMBER_ROOM];
    while (counts_read(reader, &block))
        for (Document d = {0}; documents_next(&block, &d);) {
            char *name = (char *)document_name(&d, spare);
            add_distinct(&distinct, (Field){name, strlen(name)});
        }
    distinct_names_finish(&distinct, counts);
    documents_free(&block);
    counts_close(reader);
    return names;
}

void check_labels(const Request *request, const char *counts) {
    const Route *file = find_route(&request->routing, "tts-report", "--labels"),
                *column = find_route(&request->routing, "tts-report", "--by");
    if (!file || !wants_report(request))
        return;
    hush(); // short of an error, tts-report will say all that there is to say
    Names documents = counts ? document_names(counts) : (Names){0};
    Labels labels = counts ? labels_for(file->value, column ? column->value : NULL, &documents)
                           : labels_read(file->value);
    labels_free(&labels);
    names_free(&documents);
    unhush();
}

uint64_t *measure_shards(const char *work, size_t count) {
    uint64_t *sizes = allocate(count, sizeof *sizes), total = 0;
    Names names = {0};
    Documents block = {0};
    hush();
    for (size_t i = 0; i < count; i++) {
        const char *path = pooled("%s/%s", work, shard_name(i));
        CountsReader *reader = counts_open(&path, 1);
        while (counts_read(reader, &block))
            for (Document d = {0}; documents_next(&block, &d) && d.name;)
                names_add(&names, d.name, strlen(d.name));
        total += sizes[i] = reader->documents;
        counts_close(reader);
    }
    unhush();
    if (names.count && names.count != total) {
        free(sizes);
        sizes = NULL;
    }
    names_free(&names);
    documents_free(&block);
    return sizes;
}
