#include <inttypes.h>

#include "base/error.h"
#include "filter/words.h"
#include "format/vocabulary.h"
#include "text/counter.h"
#include "text/like.h"

static void summarise(const Names *words, const FilteredWords *kept, const CountSummary *counted) {
    const size_t removed[] = {kept->too_rare, kept->too_narrow, kept->too_common, kept->too_many};
    const char *const limits[] = {"min-count", "min-docs", "max-docs", "max-words"};
    Buffer text = {0};
    for (size_t i = 0; i < COUNT_OF(removed); i++)
        if (removed[i])
            buffer_format(&text, "; --%s removed %zu", limits[i], removed[i]);
    if (!kept->count)
        fail("none of the %zu words is left%s", words->count, buffer_text(&text));
    if (kept->count < words->count)
        buffer_format(&text, "; the rest hold %.1f%% of the tokens",
                      percent((double)kept->tokens, (double)counted->tokens.kept));
    describe_reading(counted, &text);
    note("%zu words in %" PRIu64 " documents%s", words->count, counted->documents,
         buffer_text(&text));
    buffer_free(&text);
}

int main(int argc, char **argv) {
    TextOptions text = {0};
    FrequencyLimits filter = {.min_count = 1, .min_docs = 1};
    const Option options[] = {
        {"min-count", 0, "N", "keep words that occur at least N times", .count = &filter.min_count},
        {"min-docs", 0, "N", "keep words in at least N documents; below 1, N is a share",
         .real = &filter.min_docs},
        {"max-docs", 0, "N", "keep words in at most N documents; below 1, N is a share",
         .real = &filter.max_docs, .least = 1e-9, .fallback = "no limit"},
        {"max-words", 0, "N", "of those, keep the N most frequent", .count = &filter.max_words,
         .least = 1, .fallback = "all"},
        {.group = text_option_table(&text)},
        {0}};
    const Tool tool = {"tts-vocab", "[TEXT]...",
                       "List the words of a text, a document a line, with how often each occurs.",
                       "tts-vocab --min-docs 5 docs.txt -o vocabulary.tsv", .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    follow_run(&text, &call, options);
    Output *output = output_open(call.output, OUTPUT_TABLE, call.plain);

    Names words = {0};
    WordTotals totals = {0};
    StreamHeader header = {0};
    CountSummary counted = count_text(&(CountJob){.paths = &call.inputs,
                                                  .options = &text,
                                                  .command = call.command,
                                                  .words = &words,
                                                  .header = &header,
                                                  .totals = &totals});
    FilteredWords kept = filter_words(&words, &totals, &filter);
    summarise(&words, &kept, &counted);

    vocabulary_write(output, &header, &words, &totals, kept.order, kept.count);
    output_close(output);

    stream_header_free(&header);
    free(kept.order);
    names_free(&words);
    word_totals_free(&totals);
    text_options_free(&text);
    invocation_free(&call);
    return 0;
}
