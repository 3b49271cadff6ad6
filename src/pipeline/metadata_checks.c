#include "pipeline/metadata_checks.h"

#include "analyse/markers/top_words.h"
#include "base/error.h"
#include "base/number.h"
#include "format/counts.h"
#include "format/run_folder.h"
#include "pipeline/plan/arguments.h"
#include "pipeline/run/files.h"
#include "pipeline/same_table.h"
#include "plot/grouping.h"
#include "table/metadata_join.h"

// The length of the start of an option's value that names a column of metadata, or 0.
static size_t column_length(const Route *route) {
    if (!route->value || !*route->value)
        return 0;
    if (strcmp(route->given, "--where") == 0)
        return 1 + strcspn(route->value + 1, "=!<>");
    if (strcmp(route->given, "--meta-type") == 0)
        return (size_t)(strrchr(route->value, '=') - route->value);
    bool names_column = strcmp(route->tool, "tts-report") == 0 &&
                        choice_position("--by|--cluster", route->given) >= 0;
    return names_column ? strlen(route->value) : 0;
}

// The header is not known before the join, but it is one of the first rows.
static bool has_column(const SmallTable *table, const char *column) {
    enum { HEADER_ROWS = 2 };
    Field *row = allocate(table->width, sizeof *row);
    bool found = false;
    for (size_t r = 0; r < HEADER_ROWS && !found; r++) {
        for (size_t c = 0; c < table->width; c++)
            row[c] = small_table_cell(table, r, c);
        found = find_column(row, table->width, column, true) != SIZE_MAX;
    }
    free(row);
    return found;
}

static bool lacks_column(const Routing *routing, const char *path, const char *sheet) {
    SmallTable table = metadata_read_rows(path, sheet);
    bool lacks = false;
    for (const Route *route = routing->routes; route < routing->routes + routing->count; route++)
        if (column_length(route))
            lacks |=
                !has_column(&table, lasting_text("%.*s", (int)column_length(route), route->value));
    small_table_free(&table);
    return lacks;
}

// The reader's table has the documents' names first, so a column's number would mean another there.
static void name_numbered_columns(Routing *routing, const char *path, const char *sheet) {
    for (Route *route = routing->routes; route < routing->routes + routing->count; route++) {
        size_t length = column_length(route);
        uint64_t number;
        if (!length || !parse_count(route->value, length, &number) || !number)
            continue;
        SmallTable table = metadata_read_rows(path, sheet);
        const char *name = find_route(routing, NULL, "--no-header")
                               ? ""
                               : small_table_cell(&table, 0, number - 1).text;
        if (number <= table.width)
            route->value =
                lasting_text("%s%s", *name ? name : lasting_text("column%zu", (size_t)number),
                             route->value + length);
        small_table_free(&table);
    }
}

// A column's number would mean another in the joined table.
static bool may_share_ids(const Request *request) {
    const Routing *routing = &request->routing;
    for (const Route *route = routing->routes; route < routing->routes + routing->count; route++)
        if (column_length(route) && parse_count(route->value, column_length(route), &(uint64_t){0}))
            return false;
    return option_value(request, "--column") && !option_value(request, "--id-column");
}

// Texts and their other columns come from one row, where a join would have to guess.
static bool is_table_of_texts(const Request *request, const Inputs *inputs, const char *path) {
    // Given ids, a key may lead to another row on purpose, as from a reply to what it answers.
    bool is_keyed = option_value(request, "--meta-key") && option_value(request, "--id-column");
    if (!path || !option_value(request, "--column") || is_keyed)
        return false;
    bool is_same = false;
    for (size_t i = 0; i < inputs->paths.count && !is_same; i++)
        is_same = is_same_table(
            (TablePlace){inputs->stdin_file ? inputs->stdin_file : inputs->paths.items[i],
                         option_value(request, "--sheet")},
            (TablePlace){path, option_value(request, "--meta-sheet")});
    return is_same;
}

// Those that a stage is given. The caller frees them.
static MetadataOptions options_of_stage(const Request *request, const char *tool) {
    MetadataOptions options = {0};
    const Routing *routing = &request->routing;
    for (const Route *route = routing->routes; route < routing->routes + routing->count; route++) {
        if (route->is_withheld || strcmp(route->tool, tool) != 0)
            continue;
        if (strcmp(route->given, "--meta-key") == 0)
            options.key = route->value;
        else if (strcmp(route->given, "--meta-sheet") == 0)
            options.sheet = route->value;
        else if (strcmp(route->given, "--meta-type") == 0)
            text_list_add(&options.types, route->value);
    }
    return options;
}

void check_metadata_tables(Request *request, Inputs *inputs) {
    const char *labels = wants_report(request) ? option_value(request, "--labels") : NULL,
               *meta = option_value(request, "--meta"),
               *sheet = option_value(request, "--meta-sheet");
    MetadataOptions options = options_of_stage(request, "tts-report");
    check_metadata_options(&options,
                           meta || option_value(request, "--labels") || !(options.key || sheet));
    metadata_options_free(&options);
    if (!option_value(request, "--where"))
        withhold_metadata_options(&request->routing, "tts-filter", true);
    silence_stderr(); // the stages will give any warnings
    inputs->labels_are_input = is_table_of_texts(request, inputs, labels);
    inputs->meta_is_input = is_table_of_texts(request, inputs, meta);
    if (labels && !inputs->labels_are_input) {
        SmallTable table = metadata_read_rows(labels, meta ? NULL : sheet);
        small_table_free(&table);
    }
    if (meta && !inputs->meta_is_input)
        inputs->meta_lacks_column = lacks_column(&request->routing, meta, sheet);
    inputs->may_share_ids = may_share_ids(request);
    if (meta ? inputs->meta_is_input : inputs->labels_are_input)
        name_numbered_columns(&request->routing, meta ? meta : labels, sheet);
    restore_stderr();
}

static _Noreturn void refuse_by_column(const char *column) {
    fail_usage("--by wants one of %s, or with --meta FILE a column of that table, not '%s'; the "
               "input says nothing of its documents",
               RANKING_CHOICES, column);
}

void check_column_options(const Request *request, const Inputs *inputs) {
    const Route *by = find_route(&request->routing, "tts-report", "--by");
    if (inputs_may_bring_metadata(request, inputs) || option_value(request, "--meta"))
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

static void replace_number_by_name(const Request *request, Route *by, const char *table,
                                   const CorpusFiles *corpus, const char *work) {
    if (!parse_count(by->value, strlen(by->value), &(uint64_t){0}))
        return;
    Names documents = documents_in(work, corpus->unfiltered);
    MetadataOptions options = {option_value(request, "--meta-key"),
                               .sheet = option_value(request, "--meta-sheet")};
    MetadataTable metadata = metadata_read(table, &options, &documents, NULL);
    char *name = joined_column_name(&metadata, metadata_column(&metadata, by->value));
    by->value = lasting_text("%s", name);
    free(name);
    metadata_free(&metadata);
    names_free(&documents);
}

// The report's own way of grouping documents is tried on them, as if all had weights.
static void try_grouping(Grouping *grouping, const char *work) {
    if (!grouping_settle(grouping, work)) {
        grouping_free(grouping);
        return;
    }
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
    MetadataOptions options = options_of_stage(request, "tts-report");
    Grouping grouping = {.effect_options = {table_path(meta, work), .meta_options = &options,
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
        replace_number_by_name(request, by, file->value, corpus, work);
    grouping.effect_options.by = by ? by->value : NULL;
    try_grouping(&grouping, work);
    metadata_options_free(&options);
    restore_stderr();
}
