#include "base/error.h"
#include "base/memory_budget.h"
#include "base/path.h"
#include "filter/filter.h"
#include "filter/where.h"
#include "format/run_folder.h"
#include "io/overwrite_guard.h"

static void check_usage(const Invocation *call, const CountFilter *filter) {
    if (filter->conditions.count && !filter->meta)
        fail_usage("--where needs --meta FILE, the table that has the column");
    if (filter->max_length && filter->min_length > filter->max_length)
        fail_usage("--min-length is above --max-length, so no document could stay");
    const SpellingOptions *spelling = &filter->spelling;
    if (!spelling->drop_files.count && !spelling->keep_files.count &&
        !spelling->drop_patterns.count && !spelling->keep_patterns.count)
        warn_if_given(call, "--ignore-case", "without a list or a pattern of words");
    check_metadata_options(&filter->meta_options, filter->meta != NULL);
    check_conditions(&filter->conditions);
    require_distinct_input(call, "--meta", filter->meta);
    for (size_t i = 0; i < filter->spelling.drop_files.count; i++)
        require_distinct_input(call, "--drop", filter->spelling.drop_files.items[i]);
    for (size_t i = 0; i < filter->spelling.keep_files.count; i++)
        require_distinct_input(call, "--keep", filter->spelling.keep_files.items[i]);
    claim_inputs(call->inputs.items, call->inputs.count);
    claim_inputs(&filter->meta, filter->meta != NULL);
}

int main(int argc, char **argv) {
    CountFilter filter = {0};
    SpellingOptions *spelling = &filter.spelling;
    FrequencyLimits *frequency = &filter.frequency;

    int format = COUNTS_BY_NAME;
    const Option options[] = {
        {"drop", 0, "FILE", "drop the words of this list", .list = &spelling->drop_files},
        {"keep", 0, "FILE", "keep only the words of this list", .list = &spelling->keep_files},
        {"drop-matching", 0, "REGEX", "drop the words that match, as grep -E has it",
         .list = &spelling->drop_patterns},
        {"keep-matching", 0, "REGEX", "keep only the words that match",
         .list = &spelling->keep_patterns},
        {"ignore-case", .help = "lists and patterns match in upper and lower case alike",
         .flag = &spelling->ignores_case},
        {"min-count", 0, "N", "keep words that occur at least N times",
         .count = &frequency->min_count},
        {"min-docs", 0, "N", "keep words in at least N documents; below 1, N is a share",
         .real = &frequency->min_docs},
        {"max-docs", 0, "N", "keep words in at most N documents; below 1, N is a share",
         .real = &frequency->max_docs, .least = 1e-9, .fallback = "no limit"},
        {"max-words", 0, "N", "of those, keep the N most frequent", .count = &frequency->max_words,
         .least = 1, .fallback = "all"},
        {"min-length", 0, "N", "keep documents that have at least N tokens left",
         .count = &filter.min_length},
        {"max-length", 0, "N", "keep documents that have at most N tokens left",
         .count = &filter.max_length, .least = 1, .fallback = "no limit"},
        {"meta", 0, "FILE", "keep documents that have a row in this table", .text = &filter.meta},
        {.group = metadata_option_table(&filter.meta_options)},
        {"where", 0, "COLUMN=VALUE",
         "and only if the row says so; also != < <= > >=", .list = &filter.conditions},
        {"dedupe", .help = "keep only the first of documents that have the same counts",
         .flag = &filter.dedupes},
        memory_option(&filter.memory),
        {"allow-empty", .help = "it is no error if nothing is left, as for one shard of many",
         .flag = &filter.allows_empty},
        counts_format_option(&format),
        {0}};
    const Tool tool = {"tts-filter", "[COUNTS]...", "Drop words and documents from counts.",
                       "tts-filter --drop-matching '^MT-' --min-length 500 cells.gz -o kept.gz",
                       .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    check_usage(&call, &filter);
    char *own_table = call.inputs.count == 1 ? file_in(call.inputs.items[0], RUN_METADATA) : NULL;
    filter.meta_options.own_table = own_table;

    Names words = {0};
    CountsReader *reader = counts_open(call.inputs.items, call.inputs.count);
    CountsWriter *writer = counts_writer_open(&call, format, &words, &reader->history);
    filter_counts(&filter, reader, &words, writer);
    stream_header_add(&reader->history, "command", call.command);
    counts_writer_close(writer);

    counts_close(reader);
    names_free(&words);
    free(own_table);
    free(spelling->drop_files.items);
    free(spelling->keep_files.items);
    free(spelling->drop_patterns.items);
    free(spelling->keep_patterns.items);
    metadata_options_free(&filter.meta_options);
    free(filter.conditions.items);
    invocation_free(&call);
    return 0;
}
