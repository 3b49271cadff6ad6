#include <inttypes.h>

#include "base/error.h"
#include "format/counts.h"
#include "text/counter.h"
#include "text/like.h"

static void write_block(void *writer, const Documents *block) {
    counts_write(writer, block);
}

static void summarise(const CountSummary *counted, const Names *words) {
    Buffer dropped = {0};
    describe_reading(counted, &dropped);
    note("%" PRIu64 " documents (%" PRIu64 " empty), %s%zu words, %" PRIu64 " tokens%s",
         counted->documents, counted->empty_documents, counted->forgotten_words ? "at least " : "",
         larger(words->count, counted->forgotten_words), counted->tokens.kept,
         buffer_text(&dropped));
    buffer_free(&dropped);
}

int main(int argc, char **argv) {
    TextOptions text = {0};
    const char *vocabulary = NULL, *meta_path = NULL;
    bool allows_empty = false, keeps_excerpts = false, meta_all = false, line_buffered = false;
    int format = COUNTS_BY_NAME;
    const Option options[] = {
        {"vocab", 0, "FILE", "count only these words: from tts-vocab, or a word a line",
         .text = &vocabulary, .fallback = "every word"},
        {.group = text_option_table(&text)},
        {"excerpts", .help = "keep the start of each document's text in the binary counts",
         .flag = &keeps_excerpts},
        {"meta-out", 0, "FILE",
         "write each document's other columns, and its source if there are several, as TSV",
         .text = &meta_path, .fallback = "none", .unrecorded = true},
        {"meta-all", .help = "keep every column there: the text too, and huge ones",
         .flag = &meta_all, .unrecorded = true},
        {"allow-empty", .help = "a text with no words is no error, as for one shard of many",
         .flag = &allows_empty},
        {"line-buffered", .help = "on a pipe, pass each line on as soon as it has come",
         .flag = &line_buffered, .fallback = "with --like", .unrecorded = true},
        counts_format_option(&format),
        {0}};
    const Tool tool = {
        "tts-count", "[TEXT]...", "Count the words of each document of a text, a document a line.",
        "tts-vocab docs.txt | tts-count --vocab - docs.txt -o counts.gz", .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    require_distinct_input(&call, "--vocab", vocabulary);
    if (meta_all && !meta_path)
        fail_usage("--meta-all goes with --meta-out");
    follow_run(&text, &call, options);

    Names words = {0};
    StreamHeader header = {0};
    CountsWriter *writer = counts_writer_open(&call, format, &words, &header);
    bool is_filter = (line_buffered || text.like.run) && counts_writer_is_binary(writer),
         is_live = is_filter && counts_writer_make_live(writer);
    if (!counts_writer_is_binary(writer))
        warn_if_given(&call, "--excerpts|--line-buffered", "for counts in TSV");
    Output *meta = meta_path ? output_open(meta_path, OUTPUT_REPORT, false) : NULL;
    OtherColumns *other_columns = meta ? other_columns_new(meta_all) : NULL;
    CountSummary counted = count_text(&(CountJob){.paths = &call.inputs,
                                                  .options = &text,
                                                  .vocabulary = vocabulary,
                                                  .command = call.command,
                                                  .keeps_excerpts = keeps_excerpts,
                                                  .allows_empty = allows_empty,
                                                  .is_live = is_live,
                                                  .may_forget = is_filter,
                                                  .words = &words,
                                                  .header = &header,
                                                  .other_columns = other_columns,
                                                  .sink = write_block,
                                                  .context = writer});
    summarise(&counted, &words);
    if (meta) {
        other_columns_write(other_columns, meta);
        other_columns_free(other_columns);
    }
    Output *const outputs[] = {meta, counts_writer_finish(writer)};
    outputs_close(outputs, COUNT_OF(outputs));

    names_free(&words);
    stream_header_free(&header);
    text_options_free(&text);
    invocation_free(&call);
    return 0;
}
