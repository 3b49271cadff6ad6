#include <inttypes.h>

#include "base/error.h"
#include "filter/filter.h"
#include "filter/where.h"
#include "io/overwrite_guard.h"

static void describe_causes(const FilterSummary *went, Buffer *text) {
    const FilteredWords *words = &went->by_frequency;
    const struct {
        const char *cause, *unit;
        uint64_t count;
    } causes[] = {{"--meta", "document", went->by_metadata},
                  {"lists and patterns", "word", went->by_spelling},
                  {"--min-count", "word", words->too_rare},
                  {"--min-docs", "word", words->too_narrow},
                  {"--max-docs", "word", words->too_common},
                  {"--max-words", "word", words->too_many},
                  {"--min-length", "document", went->too_short},
                  {"--max-length", "document", went->too_long}};
    for (size_t i = 0; i < COUNT_OF(causes); i++)
        if (causes[i].count)
            buffer_format(text, "; %s removed %" PRIu64 " %s%s", causes[i].cause, causes[i].count,
                          causes[i].unit, plural(causes[i].count));
}

static void summarise(const FilterSummary *went, size_t words, size_t words_kept,
                      bool allows_empty) {
    Buffer text = {0};
    describe_causes(went, &text);
    if (went->tokens && !went->tokens_kept && !allows_empty)
        fail("none of the %" PRIu64 " tokens is left%s", went->tokens, buffer_text(&text));
    if (went->emptied)
        buffer_format(&text, "; %" PRIu64 " document%s left empty", went->emptied,
                      went->emptied == 1 ? " is" : "s are");
    note("kept %" PRIu64 " of %" PRIu64 " documents, %zu of %zu words, %" PRIu64 " of %" PRIu64
         " tokens (%.1f%%)%s",
         went->documents_kept, went->documents, words_kept, words, went->tokens_kept, went->tokens,
         percent((double)went->tokens_kept, (double)went->tokens), buffer_text(&text));
    buffer_free(&text);
}

static void check_usage(const Invocation *call, const CountFilter *filter) {
    if (filter->conditions.count && !filter->meta)
        fail_usage("--where needs --meta FILE, the table that has the column");
    if (filter->max_length && filter->min_length > filter->max_length)
        fail_usage("--min-length is above --max-length, so no document could stay");
    check_conditions(&filter->conditions);
    require_distinct_input(call, "--meta", filter->meta);
    for (size_t i = 0; i < filter->spelling.drop_files.count; i++)
        require_distinct_input(call, "--drop", filter->spelling.drop_files.items[i]);
    for (size_t i = 0; i < filter->spelling.keep_files.count; i++)
        require_distinct_input(call, "--keep", filter->spelling.keep_files.items[i]);
    claim_inputs(call->inputs.items, call->inputs.count);
    claim_inputs(&filter->meta, filter->meta != NULL);
}

static void run(const Invocation *call, const CountFilter *filter, int format, bool allows_empty) {
    Names words = {0};
    CountsReader *reader = counts_open(call->inputs.items, call->inputs.count);
    CountsWriter *writer = counts_writer_open(call, format, &words, &reader->history);
    FilterSummary went = filter_counts(filter, reader, &words, writer);
    if (reader->thresholding.p > 0)
        warning("these counts were thresholded, and lose the lengths that the documents had before "
                "that; filter first, and then threshold");
    summarise(&went, reader->words.count, words.count, allows_empty);
    stream_header_add(&reader->history, "command", call->command);
    counts_writer_close(writer);
    counts_close(reader);
    names_free(&words);
}

int main(int argc, char **argv) {
    CountFilter filter = {0};
    WordChoiceOptions *spelling = &filter.spelling;
    WordFilter *frequency = &filter.frequency;
    bool allows_empty = false;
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
        {"where", 0, "COLUMN=VALUE",
         "and only if the row says so; also != < <= > >=", .list = &filter.conditions},
        {"allow-empty", .help = "it is no error if nothing is left, as for one shard of many",
         .flag = &allows_empty},
        counts_format_option(&format),
        {0}};
    const Tool tool = {"tts-filter", "[COUNTS]...", "Drop words and documents from counts.",
                       "tts-filter --drop-matching '^MT-' --min-length 500 cells.gz -o kept.gz",
                       .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    check_usage(&call, &filter);
    run(&call, &filter, format, allows_empty);

    free(spelling->drop_files.items);
    free(spelling->keep_files.items);
    free(spelling->drop_patterns.items);
    free(spelling->keep_patterns.items);
    free(filter.conditions.items);
    invocation_free(&call);
    return 0;
}
