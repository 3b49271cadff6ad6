#include "base/error.h"
#include "base/options.h"
#include "format/counts.h"
#include "format/metadata_stack.h"
#include "format/run_folder.h"
#include "table/metadata_join.h"

// An input's own table names the documents as that input alone does.
static void add_own_tables(MetadataJoin *joined, const TextList *tables, const TextList *counts) {
    for (size_t i = 0, first = 0; i < tables->count; i++) {
        Names documents = document_names(&counts->items[i], 1);
        if (strcmp(tables->items[i], NO_TABLE) != 0 && metadata_has_columns(tables->items[i]))
            metadata_join_add(joined, tables->items[i], NULL, &documents, first);
        first += documents.count;
        names_free(&documents);
    }
}

static void join_tables(MetadataJoin *joined, const TextList *tables,
                        const MetadataOptions *options, const TextList *own, const TextList *counts,
                        Output *output) {
    StreamHeader history = {0};
    Names documents = document_names_and_history(counts->items, counts->count, &history);
    MetadataOptions with_history = metadata_options_for(options, &history);
    if (own->count == 1 && strcmp(own->items[0], NO_TABLE) != 0)
        with_history.own_table = own->items[0];
    if (!documents.count)
        fail("the counts have no documents");
    for (size_t i = 0; i < tables->count; i++)
        metadata_join_add(joined, tables->items[i], &with_history, &documents, 0);
    add_own_tables(joined, own, counts);
    size_t written = metadata_join_write(joined, &documents, output);
    note("%zu column%s, for %zu of %zu documents", joined->columns.count,
         plural(joined->columns.count), written, documents.count);
    stream_header_free(&history);
    names_free(&documents);
}

static void require_one_each(const TextList *given, const char *option, const TextList *counts) {
    if (given->count && given->count != counts->count)
        fail_usage("there are %zu files of counts but %zu %s", counts->count, given->count, option);
    for (size_t i = 0; i < given->count; i++)
        if (strcmp(counts->items[i], "-") == 0)
            fail_usage("with %s the counts are read twice, so name their files", option);
}

int main(int argc, char **argv) {
    MetadataJoin joined = {0};
    MetadataOptions meta_options = {0};
    TextList tables = {0}, own = {0}, sources = {0};
    const Option options[] = {
        {"meta", 0, "FILE", "a table about the documents of all the counts; repeatable",
         .list = &tables},
        {.group = metadata_option_table(&meta_options)},
        {"own", 0, "FILE|none", "a table about one file of counts; give it once for each, in order",
         .list = &own},
        {"source", 0, "NAME", "where one file of counts came from; give it once for each, in order",
         .list = &sources},
        {"expect", 0, "COLUMN", "a first row with this name in it is a header",
         .text = &joined.expected},
        {0}};
    const Tool tool = {"tts-meta", "[COUNTS]...",
                       "Join tables of metadata into one, with a row for each document.",
                       "tts-meta --meta samples.csv counts.gz -o meta.tsv", .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    if (!tables.count && !own.count && !sources.count)
        fail_usage("--meta or --own is needed, or --source");
    if (tables.count && sources.count)
        fail_usage(
            "--meta and --source exclude each other; join the one's output in a second call");
    check_metadata_options(&meta_options, tables.count > 0);
    require_one_each(&own, "--own", &call.inputs);
    require_one_each(&sources, "--source", &call.inputs);
    for (size_t i = 0; i < tables.count; i++)
        require_distinct_input(&call, "--meta", tables.items[i]);
    for (size_t i = 0; i < call.inputs.count; i++)
        call.inputs.items[i] = file_or_in_run(call.inputs.items[i], RUN_COUNTS);
    Output *output = output_open(call.output, OUTPUT_REPORT, call.plain);

    if (sources.count)
        stack_metadata(&call.inputs, &own, &sources, output);
    else
        join_tables(&joined, &tables, &meta_options, &own, &call.inputs, output);
    output_close(output);

    metadata_join_free(&joined);
    for (size_t i = 0; i < call.inputs.count; i++)
        free((char *)call.inputs.items[i]);
    metadata_options_free(&meta_options);
    free(tables.items);
    free(own.items);
    free(sources.items);
    invocation_free(&call);
    return 0;
}
