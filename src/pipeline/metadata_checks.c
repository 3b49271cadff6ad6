#include "pipeline/metadata_checks.h"

#include "analyse/markers/top_words.h"
#include "base/error.h"
#include "base/number.h"
#include "format/counts.h"
#include "format/run_folder.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/run/files.h"
#include "plot/grouping.h"
#include "table/metadata_join.h"

void check_metadata_tables(const Request *request) {
    const char *paths[] = {wants_report(request) ? option_value(request, "--labels") : NULL,
                           option_value(request, "--meta")};
    silence_stderr(); // the stages will give any warnings
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (paths[i]) {
            SmallTable table = metadata_read_rows(paths[i]);
            small_table_free(&table);
        }
    restore_stderr();
}

static _Noreturn void refuse_by_column(const char *column) {
    fail_usage("--by wants one of %s, or with --meta FILE a column of that table, not '%s'; the "
               "input says nothing of its documents",
               RANKING_CHOICES, column);
}

// Only a count matrix can bring metadata of its own.
void check_column_options(const Request *request, bool has_matrix) {
    const Route *by = find_route(&request->routing, "tts-report", "--by");
    if (has_matrix || option_value(request, "--meta"))
        return;
    if (by && !option_value(request, "--labels"))
        refuse_by_column(by->value);
    if (option_value(request, "--where"))
        fail_usage("--where needs --meta FILE, the table that has the column");
}

static Names documents_in(const char *work, const char *counts) {
    const char *path = path_in(work, counts);
    return document_names(&path, 1);
}

static void replace_number_by_name(Route *by, const char *table, const CorpusFiles *corpus,
                                   const char *work) {
    if (!parse_count(by->value, strlen(by->value), &(uint64_t){0}))
        return;
    Names documents = documents_in(work, corpus->unfiltered);
    MetadataTable metadata = metadata_read(table, &documents, NULL);
    char *name = joined_column_name(&metadata, metadata_column(&metadata, by->value));
    by->value = lasting_text("%s", name);
    free(name);
    metadata_free(&metadata);
    names_free(&documents);
}

// The report's own way of grouping documents is tried on them, as if all had weights.
static void try_grouping(Grouping *grouping, const char *work) {
    if (!grouping_settle(grouping, work))
        return;
    WeightSpool weights = {.documents = documents_in(work, RUN_COUNTS)};
    weights.is_missing = allocate(weights.documents.count, sizeof(bool));
    ModelFrame model_frame = group_documents(grouping, &weights);
    model_frame_free(&model_frame);
    weight_spool_free(&weights);
    grouping_free(grouping);
}

static const char *table_path(const Route *route, const char *work) {
    if (!route || route->is_withheld)
        return NULL;
    return route->substitute ? path_in(work, route->substitute) : route->value;
}

void check_metadata_join(Request *request, const CorpusFiles *corpus, const char *work) {
    Route *by = find_route(&request->routing, "tts-report", "--by");
    const Route *meta = find_route(&request->routing, "tts-report", "--meta"),
                *labels = find_route(&request->routing, "tts-report", "--labels");
    if (!request->folder || (!by && request->no_report))
        return;
    Grouping grouping = {.effect_options = {table_path(meta, work),
                                            .step = option_value(request, "--step"),
                                            .cluster = option_value(request, "--cluster")},
                         .labels = table_path(labels, work)};
    const Route *file = grouping.effect_options.meta ? meta : labels;
    if (by && !file) {
        grouping.effect_options.meta = corpus->meta ? path_in(work, corpus->meta) : NULL;
        if (!corpus->meta || !metadata_has_columns(grouping.effect_options.meta))
            refuse_by_column(by->value);
    }
    silence_stderr();
    if (by && file && file->substitute)
        replace_number_by_name(by, file->value, corpus, work);
    grouping.effect_options.by = by ? by->value : NULL;
    try_grouping(&grouping, work);
    restore_stderr();
}
