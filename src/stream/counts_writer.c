#include "stream/counts_writer.h"

#include "base/path.h"
#include "stream/counts_binary.h"
#include "stream/counts_tsv.h"

struct CountsWriter {
    Output *output;
    bool is_tsv;
    const Names *words;
    const Metadata *metadata;
    BinaryCounts binary;
    DocumentSpool spool; // TSV's header lines depend on every document
};

Option counts_format_option(int *format) {
    return (Option){"format",         0,
                    "binary|tsv",     "how to write the counts; tsv has rows of doc, word, count",
                    .choice = format, .fallback = "binary, or tsv if -o names a .tsv file"};
}

CountsWriter *counts_writer_open(const Invocation *call, int format, const Names *words,
                                 const Metadata *metadata) {
    bool named_tsv = call->output && has_extension(call->output, ".tsv");
    bool is_tsv = format == COUNTS_BY_NAME ? named_tsv : format == COUNTS_TSV;
    CountsWriter *writer = allocate(1, sizeof *writer);
    *writer = (CountsWriter){
        output_open(call->output, is_tsv ? OUTPUT_TABLE : OUTPUT_BINARY, call->plain), is_tsv,
        words, .metadata = metadata};
    return writer;
}

void counts_write(CountsWriter *writer, const Documents *block) {
    if (!block->count)
        return;
    if (writer->is_tsv)
        document_spool_add(&writer->spool, block);
    else
        binary_counts_write(&writer->binary, writer->output, writer->words, writer->metadata,
                            block);
}

Output *counts_writer_finish(CountsWriter *writer) {
    if (writer->is_tsv)
        tsv_counts_write(writer->output, writer->words, writer->metadata, &writer->spool);
    else
        binary_counts_write(&writer->binary, writer->output, writer->words, writer->metadata, NULL);
    Output *output = writer->output;
    document_spool_free(&writer->spool);
    free(writer);
    return output;
}

void counts_writer_close(CountsWriter *writer) {
    output_close(counts_writer_finish(writer));
}
