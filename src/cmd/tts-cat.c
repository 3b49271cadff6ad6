#include <inttypes.h>

#include "base/error.h"
#include "filter/partition.h"
#include "format/counts.h"
#include "format/export.h"

// The choices of --to: our own two forms, then those of ExportFormat, then text.
enum { FIRST_EXPORT = COUNTS_TSV + 1, AS_TEXT = FIRST_EXPORT + EXPORT_LDAC + 1 };

typedef struct {
    CountsReader *reader;
    Part part;
    Documents block, chosen;
} Source;

static Part parse_part(const char *kept, const char *left_out, uint64_t seed) {
    if (kept && left_out)
        fail_usage("give either --part or --without-part");
    const char *text = kept ? kept : left_out;
    Part part = {1, 1, seed, left_out != NULL};
    const char *slash = text ? strchr(text, '/') : NULL;
    if (text && (!slash || !parse_count(text, (size_t)(slash - text), &part.index) ||
                 !parse_count(slash + 1, strlen(slash + 1), &part.count) || part.index < 1 ||
                 part.index > part.count))
        fail_usage("%s wants I/N with I from 1 to N, such as 1/2, not '%s'",
                   kept ? "--part" : "--without-part", text);
    if (left_out && part.count == 1)
        fail_usage("--without-part 1/1 would leave no document");
    return part;
}

static const Documents *next_block(Source *source) {
    if (!counts_read(source->reader, &source->block))
        return NULL;
    if (source->part.count == 1)
        return &source->block;
    take_part(&source->part, &source->block, &source->chosen);
    source->chosen.renews_words = source->block.renews_words;
    return &source->chosen;
}

static void summarise(Source *source, const Invocation *call) {
    Output *output = output_open(call->output, OUTPUT_REPORT, call->plain);
    CountsSummary summary = {0};
    for (const Documents *block; (block = next_block(source));)
        counts_summary_add(&summary, block, source->reader->words.count);
    counts_summary_write(&summary, source->reader, output);
    output_close(output);
    word_totals_free(&summary.totals);
}

static void join(Source *source, const Invocation *call, int format) {
    CountsReader *reader = source->reader;
    CountsWriter *writer = counts_writer_open(call, format, &reader->words, &reader->history);
    reader->passes_on = counts_writer_make_live(writer);
    for (const Documents *block; (block = next_block(source));)
        counts_write(writer, block);
    stream_header_add(&reader->history, "command", call->command);
    thresholding_record(&reader->thresholding, &reader->history);
    counts_writer_close(writer);
}

static void spell_out(Source *source, const Invocation *call) {
    Output *output = output_open(call->output, OUTPUT_REPORT, call->plain);
    source->reader->passes_on = true;
    for (const Documents *block; (block = next_block(source));) {
        write_as_text(output, &source->reader->words, block);
        output_flush(output);
    }
    output_close(output);
}

static void export(Source *source, const Invocation *call, ExportFormat format, NameFiles files) {
    DocumentSpool spool = {0};
    for (const Documents *block; (block = next_block(source));)
        document_spool_add(&spool, block);
    if (source->reader->thresholding.p > 0)
        warning("this format cannot hold the lengths that the documents had before thresholding");
    export_counts(call, format, files, &source->reader->words, &spool);
    document_spool_free(&spool);
}

int main(int argc, char **argv) {
    int target = COUNTS_BY_NAME;
    bool wants_summary = false;
    const char *part = NULL, *left_out = NULL;
    size_t seed = 0;
    NameFiles files = {0};
    const Option options[] = {
        {"to", 0, "counts|tsv|mtx|uci|ldac|text", "the format to write", .choice = &target,
         .fallback = "counts, or tsv if -o names a .tsv file"},
        {"format", 0, "binary|tsv", "as --to counts and --to tsv", .choice = &target},
        {"vocab", 0, "FILE", "for mtx, uci and ldac: where to write the words",
         .text = &files.words, .fallback = "the name of -o, plus .vocab"},
        {"docs", 0, "FILE", "the same, for the documents' names", .text = &files.documents,
         .fallback = "the name of -o, plus .docs"},
        {"part", 0, "I/N", "deal the documents into N parts at random, and keep part I",
         .text = &part},
        {"without-part", 0, "I/N", "the same, but keep all the other parts", .text = &left_out},
        {"seed", 0, "N", "of the deal", .count = &seed},
        {"summary", .help = "print the sizes, and the commands that made the counts",
         .flag = &wants_summary},
        {0}};
    const Tool tool = {"tts-cat", "[COUNTS]...", "Join, split, convert or summarise counts.",
                       "tts-cat shard1.gz shard2.gz | tts-cat --summary", .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    if ((target < FIRST_EXPORT || target == AS_TEXT) && (files.words || files.documents))
        fail_usage("--vocab and --docs go with --to mtx, uci or ldac");
    if (wants_summary)
        warn_if_given(&call, "--to|--format|--vocab|--docs", "with --summary");
    if (!part && !left_out)
        warn_if_given(&call, "--seed", "without --part");

    Source source = {counts_open(call.inputs.items, call.inputs.count),
                     .part = parse_part(part, left_out, seed)};
    if (wants_summary)
        summarise(&source, &call);
    else if (target < FIRST_EXPORT)
        join(&source, &call, target);
    else if (target == AS_TEXT)
        spell_out(&source, &call);
    else
        export(&source, &call, (ExportFormat)(target - FIRST_EXPORT), files);
    if (!wants_summary)
        note("%" PRIu64 " documents, %s%zu words",
             source.part.count == 1 ? source.reader->documents
                                    : source.chosen.before + source.chosen.count,
             source.reader->forgotten_words ? "at least " : "",
             larger(source.reader->words.count, source.reader->forgotten_words));

    documents_free(&source.block);
    documents_free(&source.chosen);
    counts_close(source.reader);
    invocation_free(&call);
    return 0;
}
