#include "base/error.h"
#include "base/ranks.h"
#include "estimate/threshold/document_sample.h"
#include "estimate/threshold/threshold.h"
#include "estimate/tuning.h"
#include "filter/copy_check.h"
#include "format/corpus_load.h"
#include "format/counts.h"
#include "model/documents.h"

static Selection select_across_ranks(FrequencySums *sums, CountsReader *reader, double alpha) {
    size_t own_count = reader->words.count;
    uint32_t *shared = agree_on_words(reader);
    frequency_sums_pool(sums, shared, own_count, reader->words.count);
    Selection selection = select_words(sums, &reader->words, alpha, &reader->thresholding);
    for (size_t j = 0; j < own_count; j++)
        shared[j] = selection.new_numbers[shared[j]];
    free(selection.new_numbers);
    selection.new_numbers = shared;
    return selection;
}

static void keep(const Documents *block, size_t word_count, FrequencySums *sums,
                 DocumentSpool *spool) {
    frequency_sums_add(sums, block, word_count);
    if (block->count)
        document_spool_add(spool, block);
}

// Returns whether a sample was taken. Its limit is known only at the end, so what was kept until
// then is filtered again.
static bool read_counts(CountsReader *reader, uint64_t sample_cells, FrequencySums *sums,
                        DocumentSpool *spool) {
    DocumentSample sample = document_sample_new(sample_cells);
    Documents block = {0};
    CopyCheck copies = {0};
    while (counts_read(reader, &block)) {
        copy_check_add(&copies, &block, &reader->words);
        document_sample_offer(&sample, &block, &reader->words);
        keep(&block, reader->words.count, sums, spool);
    }
    copy_check_finish(&copies);
    bool sampled = document_sample_finish(&sample);
    if (sampled) {
        DocumentSpool candidates = *spool;
        *spool = (DocumentSpool){0};
        frequency_sums_free(sums);
        while (document_spool_next(&candidates, &block)) {
            document_sample_filter(&sample, &block);
            keep(&block, reader->words.count, sums, spool);
        }
        document_spool_free(&candidates);
    }
    documents_free(&block);
    document_sample_free(&sample);
    return sampled;
}

// Returns the number of tokens that all ranks wrote.
static double write_kept(DocumentSpool *spool, const Selection *selection, CountsWriter *writer) {
    Documents block = {0};
    uint64_t tokens = 0;
    while (document_spool_next(spool, &block)) {
        documents_renumber(&block, selection->new_numbers);
        for (size_t i = 0; i < block.cells; i++)
            tokens += block.counts[i];
        counts_write(writer, &block);
    }
    documents_free(&block);
    double total = (double)tokens;
    ranks_add_doubles(&total, 1);
    return total;
}

int main(int argc, char **argv) {
    double alpha = PAPER_ALPHA;
    size_t sample_cells = 0;
    int format = COUNTS_BY_NAME;
    const Option options[] = {
        {"alpha", 0, "A",
         "keep words of mean frequency A * sqrt(log(max(n, p)) / (n * N)) or more; 0 keeps all",
         .real = &alpha},
        {"sample-cells", 0, "N",
         "keep only a sample of the documents that holds N nonzero counts; 0 keeps all",
         .count = &sample_cells},
        counts_format_option(&format),
        {0}};
    const Tool tool = {"tts-threshold", "[COUNTS]...",
                       "Drop the rare words from counts. Each document keeps its whole length.",
                       "tts-threshold --alpha 0.01 counts.gz | tts-spectral -k 8 -o cloud.tsv.gz",
                       .options = options};
    Invocation call = parse_command_line(&tool, argc, argv);
    if (rank_count() > 1 && !(call.output && strstr(call.output, "%r")))
        fail_usage("each rank writes its own counts: give -o a name with %%r for its number");
    char *path = own_output_path(call.output);
    call.output = path;
    CountsReader *reader = open_own_shards(&call.inputs);
    Selection selection = {0};
    CountsWriter *writer = counts_writer_open(&call, format, &selection.kept, &reader->history);

    FrequencySums sums = {0};
    DocumentSpool spool = {0};
    bool sampled = read_counts(reader, sample_cells, &sums, &spool);
    selection = rank_count() > 1
                    ? select_across_ranks(&sums, reader, alpha)
                    : select_words(&sums, &reader->words, alpha, &reader->thresholding);
    stream_header_add(&reader->history, "command", call.command);
    thresholding_record(&selection.thresholding, &reader->history);
    double tokens = write_kept(&spool, &selection, writer), p = selection.thresholding.p;
    Buffer remark = {0};
    if (sampled)
        buffer_format(&remark, ", in a sample of %.0f documents", sums.documents);
    note("kept %zu of %.0f words (%.1f%%) and %.1f%% of the tokens, at frequency %.3g or more%s",
         selection.kept.count, p, percent((double)selection.kept.count, p),
         percent(tokens, sums.length), selection.thresholding.cutoff, buffer_text(&remark));
    buffer_free(&remark);
    counts_writer_close(writer);

    document_spool_free(&spool);
    frequency_sums_free(&sums);
    selection_free(&selection);
    counts_close(reader);
    free(path);
    invocation_free(&call);
    return 0;
}
