#include "pipeline/census.h"

#include "pipeline/agreement.h"
#include "pipeline/files.h"
#include "pipeline/pool.h"
#include "stream/counts_reader.h"
#include "text/document_names.h"
#include "text/joined_table.h"
#include "text/labels.h"

void check_tables(const Request *request) {
    const char *paths[] = {wants_report(request) ? value_of(request, "--labels") : NULL,
                           value_of(request, "--meta")};
    hush(); // short of an error, the stages will say all that there is to say
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (paths[i]) {
            SmallTable table = document_rows_read(paths[i]);
            small_table_free(&table);
        }
    unhush();
}

static Names names_in(const char *work, const char *counts) {
    const char *path = pooled("%s/%s", work, counts);
    return document_names(&path, 1);
}

static void name_column(Route *by, const char *table, const Counted *counted, const char *work) {
    if (!parse_count(by->value, strlen(by->value), &(uint64_t){0}))
        return;
    Names documents = names_in(work, counted->whole);
    DocumentTable metadata = document_table_read(table, &documents, NULL);
    char *name = joined_column_name(&metadata, document_table_column(&metadata, by->value));
    by->value = pooled("%s", name);
    free(name);
    document_table_free(&metadata);
    names_free(&documents);
}

void check_matches(Request *request, const Counted *counted, const char *work) {
    Route *by = find_route(&request->routing, "tts-report", "--by");
    const Route *file = find_route(&request->routing, "tts-report", by ? "--meta" : "--labels");
    file = file ? file : find_route(&request->routing, "tts-report", "--labels");
    if ((!file && !by) || !request->folder || (!by && request->no_report))
        return;
    const char *joined = file ? file->instead : counted->meta,
               *path = joined ? pooled("%s/%s", work, joined)
                       : file ? file->value
                              : NULL;
    if (by && (!path || (joined && !says_something(path))))
        refuse_column(by->value);
    hush();
    if (by && file && joined)
        name_column(by, file->value, counted, work);
    Names documents = names_in(work, "counts.gz");
    Labels labels = labels_for(path, by ? by->value : NULL, &documents);
    labels_free(&labels);
    names_free(&documents);
    unhush();
}

void measure_shards(Counted *counted, const char *work) {
    size_t count = counted->shards.count;
    uint64_t *sizes = allocate(count, sizeof *sizes), total = 0;
    Names names = {0};
    Documents block = {0};
    hush();
    for (size_t i = 0; i < count; i++) {
        const char *path = pooled("%s/%s", work, counted->shards.items[i]);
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
    counted->shard_sizes = sizes;
}
