#include "pipeline/census.h"

#include "base/error.h"
#include "pipeline/files.h"
#include "pipeline/pool.h"
#include "pipeline/recipe.h"
#include "stream/counts_reader.h"
#include "text/labels.h"

static void match_labels(Labels *labels, const char *counts) {
    CountsReader *reader = counts_open(&counts, 1);
    Documents block = {0};
    bool by_name = labels->documents.count > 0, any_named = false;
    char spare[NUMBER_ROOM];
    while (counts_read(reader, &block))
        for (Document d = {0}; by_name && !any_named && documents_next(&block, &d);)
            any_named = labels_of(labels, document_name(&d, spare), d.number - 1) != NULL;
    labels_expect(labels, reader->documents);
    if (by_name && !any_named)
        fail("%s names none of the documents", labels->path);
    documents_free(&block);
    counts_close(reader);
}

void check_labels(const Request *request, const char *counts) {
    const Route *file = find_route(&request->routing, "tts-report", "--labels");
    if (!file || !wants_report(request))
        return;
    hush(); // short of an error, tts-report will say all that there is to say
    Labels labels = labels_read(file->value);
    if (counts)
        match_labels(&labels, counts);
    labels_free(&labels);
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
