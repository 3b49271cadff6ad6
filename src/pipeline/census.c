#include "pipeline/census.h"

#include "format/counts.h"
#include "format/run_folder.h"
#include "pipeline/agreement.h"
#include "pipeline/files.h"
#include "pipeline/pool.h"
#include "plot/grouping.h"
#include "table/metadata_join.h"

void check_tables(const Request *request) {
    const char *paths[] = {wants_report(request) ? value_of(request, "--labels") : NULL,
                           value_of(request, "--meta")};
    hush(); // short of an error, the stages will say all that there is to say
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (paths[i]) {
            SmallTable table = metadata_read_rows(paths[i]);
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
    MetadataTable metadata = metadata_read(table, &documents, NULL);
    char *name = joined_column_name(&metadata, metadata_column(&metadata, by->value));
    by->value = pooled("%s", name);
    free(name);
    metadata_free(&metadata);
    names_free(&documents);
}

// The report's own way of grouping documents is tried on them, as if all had weights.
static void try_grouping(Grouping *grouping, const char *work) {
    if (!grouping_settle(grouping, work))
        return;
    WeightSpool weights = {.documents = names_in(work, RUN_COUNTS)};
    weights.is_missing = allocate(weights.documents.count, sizeof(bool));
    Study study = group_documents(grouping, &weights);
    study_free(&study);
    weight_spool_free(&weights);
    grouping_free(grouping);
}

static const char *table_of(const Route *route, const char *work) {
    if (!route || route->is_withheld)
        return NULL;
    return route->instead ? pooled("%s/%s", work, route->instead) : route->value;
}

void check_matches(Request *request, const Counted *counted, const char *work) {
    Route *by = find_route(&request->routing, "tts-report", "--by");
    const Route *meta = find_route(&request->routing, "tts-report", "--meta"),
                *labels = find_route(&request->routing, "tts-report", "--labels");
    if (!request->folder || (!by && request->no_report))
        return;
    Grouping grouping = {.question = {table_of(meta, work), .step = value_of(request, "--step"),
                                      .cluster = value_of(request, "--cluster")},
                         .labels = table_of(labels, work)};
    const Route *file = grouping.question.meta ? meta : labels;
    if (by && !file) {
        grouping.question.meta = counted->meta ? pooled("%s/%s", work, counted->meta) : NULL;
        if (!counted->meta || !metadata_has_columns(grouping.question.meta))
            refuse_column(by->value);
    }
    hush();
    if (by && file && file->instead)
        name_column(by, file->value, counted, work);
    grouping.question.by = by ? by->value : NULL;
    try_grouping(&grouping, work);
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
