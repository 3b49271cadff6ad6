#include "base/error.h"
#include "base/options.h"
#include "format/counts.h"
#include "format/run_folder.h"
#include "table/metadata_join.h"

// An input's own table names the documents as that input alone does.
static void add_own_tables(MetadataJoin *joined, const TextList *tables, const TextList *counts) {
    for (size_t i = 0, first = 0; i < tables->count; i++) {
        Names documents = document_names(&counts->items[i], 1);
        if (strcmp(tables->items[i], "none") != 0 && metadata_has_columns(tables->items[i]))
            metadata_join_add(joined, tables->items[i], &documents, first);
        first += documents.count;
        names_free(&documents);
    }
}

int main(int argc, char **argv) {
    MetadataJoin joined = {0};
    TextList tables = {0}, own = {0};
    const Option options[] = {
        {"meta", 0, "FILE", "a table about the documents of all the counts; repeatable",
         .list = &tables},
        {"own", 0, "FILE|none", "a table about one file of counts; give it once for each, in order",
         .list = &own},
        {"expect", 0, "COLUMN", "a first row with this name in it is a header",
         .text = &joined.expected},
        {0}};
    const Tool tool = {"tts-meta", "[COUNTS]...",
                       "Join tables of metadata into one, with a row for each document.",
                       "tts-meta --meta samples.csv counts.gz -o meta.tsv", .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    if (!tables.count && !own.count)
        fail_usage("--meta or --own is needed");
    if (own.count && own.count != call.inputs.count)
        fail_usage("there are %zu files of counts but %zu --own", call.inputs.count, own.count);
    for (size_t i = 0; i < own.count; i++)
        if (strcmp(call.inputs.items[i], "-") == 0)
            fail_usage("with --own the counts are read twice, so name their files");
    for (size_t i = 0; i < tables.count; i++)
        require_distinct_input(&call, "--meta", tables.items[i]);
    for (size_t i = 0; i < call.inputs.count; i++)
        call.inputs.items[i] = file_or_in_run(call.inputs.items[i], RUN_COUNTS);
    Output *output = output_open(call.output, OUTPUT_REPORT, call.plain);

    Names documents = document_names(call.inputs.items, call.inputs.count);
    if (!documents.count)
        fail("the counts have no documents");
    for (size_t i = 0; i < tables.count; i++)
        metadata_join_add(&joined, tables.items[i], &documents, 0);
    add_own_tables(&joined, &own, &call.inputs);
    size_t written = metadata_join_write(&joined, &documents, output);
    note("%zu column%s, for %zu of %zu documents", joined.columns.count,
         plural(joined.columns.count), written, documents.count);
    output_close(output);

    metadata_join_free(&joined);
    names_free(&documents);
    for (size_t i = 0; i < call.inputs.count; i++)
        free((char *)call.inputs.items[i]);
    free(tables.items);
    free(own.items);
    invocation_free(&call);
    return 0;
}
